#include "ui/window/export.h"

#include "engine/base/files.h"
#include "engine/report/diagram_text.h"
#include "engine/report/run_report.h"
#include "engine/trace/redaction.h"
#include "ui/capture/diagnosis_view.h"
#include "ui/strings.h"
#include "ui/window/paths.h"

#include <QFileInfo>
#include <QWidget>

namespace edhoc::ui {
namespace {

constexpr Look asOnScreen{.framing = Framing::AsDrawn, .backdrop = Backdrop::AsWindow};

Story storyOfCapture(const OpenCapture& open) {
    Story story{.title = open.name.toStdString(), .account = open.analysis->contents};
    const analysis::SessionReport* session = open.session();
    if (session == nullptr) {
        story.outcome = Outcome::Excused;
        story.finding = "no session";
        return story;
    }
    if (const capture::Exchange& exchange = session->exchange;
        exchange.initiator && exchange.responder)
        story.cast = {{"Initiator", exchange.initiator->describe()},
                      {"Responder", exchange.responder->describe()}};
    // A status is shown in the colour of the outcome that is as grave.
    story.outcome = std::array{Outcome::Holds, Outcome::Excused, Outcome::Violated}.at(
        static_cast<std::size_t>(session->status));
    story.finding = session->standing();
    story.moral = session->summary();
    return story;
}

Story storyOf(const Exportable& source) {
    return source.capture != nullptr ? storyOfCapture(*source.capture) : source.document.story();
}

} // namespace

Exhibit exhibitOf(View view, const Exportable& source) {
    if (view == View::Sizes)
        return sizesExhibit(source.document.sizeChoice(), source.document.settings());
    if (view == View::Values)
        return valuesExhibit(source.document.lens(), storyOf(source));
    const std::map<View, Diagram> diagrams{{View::Sequence, Diagram::Sequence},
                                           {View::KeySchedule, Diagram::KeySchedule},
                                           {View::Properties, Diagram::Verdicts}};
    return exhibitOf(diagrams.at(view), source.document.lens(), storyOf(source));
}

Talk talkOf(const Exportable& source) {
    const Lens& lens = source.document.lens();
    Talk talk = talkOf(lens, storyOf(source));
    if (const std::optional<Exhibit> bytes =
            source.capture != nullptr ? diagnosisExhibit(*source.capture, lens) : std::nullopt)
        talk.slides.insert(talk.slides.end() - 1, talkOf({*bytes}).slides.front());
    return talk;
}

QByteArray windowPicture(QWidget& window, PictureFormat format) {
    return render(format, window.size(), window.devicePixelRatioF(),
                  [&](QPainter& painter) { window.render(&painter); });
}

std::string reportOf(const Exportable& source, report::Secrets secrets) {
    const Story story = source.capture != nullptr ? Story() : storyOf(source);
    const report::Illustrator illustrator = [&](const Trace& trace) {
        const Lens whole{.trace = std::make_shared<const Trace>(trace),
                         .step = std::max<Step>(trace.events.size(), 1) - 1,
                         .seenBy = {},
                         .focus = trace.focus,
                         .hideSecrets = secrets == report::Secrets::Hidden,
                         .selection = {}};
        const auto drawn = [&](Diagram diagram) {
            return render(exhibitOf(diagram, whole, story), PictureFormat::Svg, {}).toStdString();
        };
        return std::vector{drawn(Diagram::Sequence), drawn(Diagram::KeySchedule)};
    };
    return source.capture != nullptr
               ? report::htmlReport(*source.capture->analysis, secrets, illustrator)
               : report::htmlReport(source.document.trace(), secrets, illustrator);
}

void checkEnding(View view, const QString& file) {
    if (view != View::Report)
        formatOf(file);
    else if (!QStringList{"html", "htm"}.contains(QFileInfo(file).suffix().toLower()))
        throw InputError(printable(pathOf(file).string()) + ": the name must end in .html");
}

void exportView(View view, const QString& file, const Exportable& source) {
    checkEnding(view, file);
    const bool hidden = source.document.lens().hideSecrets;
    if (view == View::Report)
        writeFile(pathOf(file),
                  reportOf(source, hidden ? report::Secrets::Hidden : report::Secrets::Shown),
                  hidden ? FileAccess::Default : FileAccess::OwnerOnly);
    else
        writeFile(pathOf(file), (view == View::Window
                                     ? windowPicture(source.window, formatOf(file))
                                     : render(exhibitOf(view, source), formatOf(file), asOnScreen))
                                    .toStdString());
}

std::string textOf(TextForm form, const Lens& lens) {
    Trace trace = lens.hideSecrets ? withoutSecrets(*lens.trace) : *lens.trace;
    trace.focus = lens.focus;
    if (form == TextForm::Vectors)
        return report::testVectors(trace);
    return report::diagramText(trace, form == TextForm::Mermaid ? report::TextDiagram::Mermaid
                                                                : report::TextDiagram::Ascii);
}

} // namespace edhoc::ui
