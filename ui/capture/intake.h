#pragma once

#include "engine/analysis/analysis.h"
#include "engine/live/recording.h"

#include <QString>

namespace edhoc::ui {

/// An opened capture or log, with its keys and its analysis.
struct OpenCapture {
    QString name;
    std::shared_ptr<const capture::Source> source;
    capture::KeyRing keys = {};
    std::shared_ptr<const analysis::Analysis> analysis = {};
    /// Set for a live exchange.
    std::shared_ptr<const std::vector<live::Recording>> recordings = {};

    /// Keys that were opened alone have been waiting for this source, and stay.
    void replace(const QString& newName, capture::Source newSource);
};

/// A file or a pasted text, before it is known whether it has sessions or keys. Both functions
/// throw InputError.
struct Offer {
    QString name;
    std::function<capture::Source(capture::Progress&)> load;
    std::function<void(capture::KeyRing&)> addKeys;
    bool isCapture = false;
};

Offer offerOfFile(const QString& path);
Offer offerOfText(const QString& text);

/// Opens the capture among them, or else the first text with a session; the others are keys, in
/// whichever order they came. Throws InputError.
void takeOffers(OpenCapture& open, const std::vector<Offer>& offers, capture::Progress& progress);

} // namespace edhoc::ui
