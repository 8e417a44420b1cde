#pragma once

#include "engine/analysis/analysis.h"
#include "engine/live/recording.h"

#include <QStringList>

namespace edhoc::ui {

/// A file or a pasted text, before it is known whether it has sessions or keys.
struct Offer {
    /// Empty for a text.
    QString file;
    std::shared_ptr<const std::string> pasted = {};
    /// To read it in; null for the one that it names, or that its bytes suggest.
    std::shared_ptr<const Definition> protocol = {};

    [[nodiscard]] QString name() const;
    /// Throws InputError.
    void addKeysTo(capture::KeyRing& keys) const;
};

Offer offerOfText(const QString& text);

/// An opened capture or log, with its keys and its analysis.
struct OpenCapture {
    QString name;
    std::shared_ptr<const capture::Source> source;
    capture::KeyRing keys = {};
    std::shared_ptr<const analysis::Analysis> analysis = {};
    /// Set for a live exchange.
    std::shared_ptr<const std::vector<live::Recording>> recordings = {};
    /// The session that the views show.
    std::optional<std::size_t> shown = {};
    /// What the source was read from, and the text of a log.
    std::optional<Offer> origin = {};
    std::shared_ptr<const std::string> text = {};
    QStringList keyFiles = {};

    /// Null when there is no session.
    [[nodiscard]] const analysis::SessionReport* session() const;
    /// Throws InputError.
    void addKeys(const Offer& offer);
};

/// Opens this, whatever it holds, with the keys that have been waiting. Throws InputError.
void openOffer(OpenCapture& open, const Offer& offer, capture::Progress& progress);

/// Reads what is open in another protocol, as Offer::protocol says. Throws InputError.
void reread(OpenCapture& open, const std::shared_ptr<const Definition>& protocol,
            capture::Progress& progress);

/// Of all that tell of one handshake, the fullest account is opened and the others are its keys,
/// in whichever order they came. Another handshake replaces what is open. Throws InputError.
void takeOffers(OpenCapture& open, const std::vector<Offer>& offers, capture::Progress& progress);

} // namespace edhoc::ui
