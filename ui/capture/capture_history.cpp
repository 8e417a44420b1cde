#include "ui/capture/capture_history.h"

namespace edhoc::ui {
namespace {

/// A larger analysis is made again on undo, so that the stack does not fill the memory.
constexpr std::size_t maxRememberedSessions = 200;

/// Swaps what is open with what was.
class CaptureSwap : public QUndoCommand {
public:
    enum class Moment { AlreadyDone, WhenPushed };

    CaptureSwap(CaptureDocument& capture, const QString& label, OpenCapture other, Moment moment)
        : QUndoCommand(label), capture_(capture), done_(moment == Moment::AlreadyDone),
          live_(done_ && capture.state().recordings) {
        remember(std::move(other));
    }

    void undo() override { redo(); }

    void redo() override {
        if (std::exchange(done_, false))
            return;
        OpenCapture next = std::move(other_);
        remember(capture_.state());
        capture_.restore(std::move(next));
    }

    /// A live exchange is analysed after each message, and undone as a whole.
    [[nodiscard]] int id() const override { return live_ ? 2 : -1; }
    bool mergeWith(const QUndoCommand* later) override {
        // One that has no recording yet is the start of the next exchange.
        return later->text() == text() && !capture_.state().recordings->empty();
    }

private:
    void remember(OpenCapture state) {
        other_ = std::move(state);
        if (other_.analysis && other_.analysis->sessions.size() > maxRememberedSessions)
            other_.analysis.reset();
    }

    CaptureDocument& capture_;
    OpenCapture other_;
    bool done_, live_;
};

} // namespace

void followCapture(Document& document, CaptureDocument& capture) {
    QObject::connect(&capture, &CaptureDocument::sessionChanged, &document, [&] {
        const OpenCapture& open = capture.state();
        if (!open.analysis)
            return document.stopObserving();
        if (open.shown)
            return document.observe(analysis::traceOf(*open.analysis, *open.shown));
        Trace nothing;
        nothing.observed = true;
        nothing.notes = {"No EDHOC session was found."};
        document.observe(std::move(nothing));
    });
    QObject::connect(&capture, &CaptureDocument::replaced, &document, [&](const OpenCapture& old) {
        const OpenCapture& open = capture.state();
        if (old.source != open.source && !open.recordings)
            document.select({});
        const QString label =
            old.source == open.source
                ? QObject::tr("Add keys")
                : QObject::tr("Analyse %1").arg(QString(open.name).replace('&', "&&"));
        document.undoStack().push(
            new CaptureSwap(capture, label, old, CaptureSwap::Moment::AlreadyDone));
    });
}

std::unique_ptr<QUndoCommand> closingOf(CaptureDocument& capture) {
    if (!capture.state().source)
        return nullptr;
    return std::make_unique<CaptureSwap>(capture, QString(), OpenCapture(),
                                         CaptureSwap::Moment::WhenPushed);
}

} // namespace edhoc::ui
