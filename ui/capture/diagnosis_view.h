#pragma once

#include "ui/capture/capture_document.h"
#include "ui/controls/banner.h"
#include "ui/document/document.h"
#include "ui/share/sharing.h"

class QPushButton;

namespace edhoc::ui {

Tone toneOf(const analysis::SessionReport& session);
/// The finding's message and the field with its first faulty byte; empty if it has no message.
std::optional<Selection> selectionOf(const capture::Finding& finding, const Lens& lens);
/// The frame or line that it is about; its number is 0 where there is none.
capture::Place placeOf(const capture::Finding& finding, const analysis::SessionReport& session);
/// The keys that would take the session further, each once.
std::vector<Value> wantedBy(const analysis::SessionReport& session);
/// The diagnosis with its bytes; empty when it has none.
std::optional<Exhibit> diagnosisExhibit(const OpenCapture& open, const Lens& lens);

/// The headline of a capture: the diagnosis, the bytes that differ, and what to do next.
class DiagnosisView : public Banner {
    Q_OBJECT

public:
    DiagnosisView(CaptureDocument& capture, Document& document, QAction* addKeys, Sharing& sharing);

    /// Another finding of the session than the main one.
    void showFinding(std::size_t index);

signals:
    void placeChosen(std::uint64_t number);

private:
    class ContrastStrip;

    void refresh();
    [[nodiscard]] const capture::Finding* finding() const;

    CaptureDocument& capture_;
    Document& document_;
    std::optional<std::size_t> chosen_;
    ContrastStrip* bytes_;
    QLabel* unused_;
    QPushButton *toField_, *toPlace_, *toKeys_;
};

} // namespace edhoc::ui
