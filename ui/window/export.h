#pragma once

#include "engine/report/html_report.h"
#include "ui/capture/intake.h"
#include "ui/document/document.h"
#include "ui/teach/talk.h"

class QWidget;

namespace edhoc::ui {

enum class View { Window, Sequence, KeySchedule, Properties, Sizes, Values, Report };

constexpr auto namesOf(View /*tag*/) {
    using enum View;
    return std::to_array<Named<View>>({{Window, "window"},
                                       {Sequence, "sequence"},
                                       {KeySchedule, "key-schedule"},
                                       {Properties, "properties"},
                                       {Sizes, "sizes"},
                                       {Values, "values"},
                                       {Report, "report"}});
}

/// What there is to export. Everything made from it honours Hide secrets.
struct Exportable {
    QWidget& window;
    const Document& document;
    /// If the document shows a capture.
    const OpenCapture* capture = nullptr;
};

/// For any view but the window and the report.
Exhibit exhibitOf(View view, const Exportable& source);
Talk talkOf(const Exportable& source);
QByteArray windowPicture(QWidget& window, PictureFormat format);
/// This one takes `secrets` in place of Hide secrets.
std::string reportOf(const Exportable& source, report::Secrets secrets);

/// Throws an InputError unless the name ends as the view needs: .html for the report, and .png,
/// .svg or .pdf for the others.
void checkEnding(View view, const QString& file);
/// As the command line asks for it: as drawn, and in the window's colours. Throws InputError.
void exportView(View view, const QString& file, const Exportable& source);

enum class TextForm { Mermaid, Ascii, Vectors };
std::string textOf(TextForm form, const Lens& lens);

} // namespace edhoc::ui
