#pragma once

#include "engine/analysis/analysis.h"
#include "ui/document/document.h"

class QMimeData;
class QWidget;

namespace edhoc::ui {

enum class View { Window, Sequence, KeySchedule, Properties, Sizes, Report };

constexpr auto namesOf(View /*tag*/) {
    using enum View;
    return std::to_array<Named<View>>({{Window, "window"},
                                       {Sequence, "sequence"},
                                       {KeySchedule, "key-schedule"},
                                       {Properties, "properties"},
                                       {Sizes, "sizes"},
                                       {Report, "report"}});
}

/// What there is to export. Everything made from it honours Hide secrets.
struct Exportable {
    QWidget& window;
    const Document& document;
    /// Of the capture that the document shows, if it shows one.
    const analysis::Analysis* analysis = nullptr;
};

/// Throws an InputError unless the path ends as the view needs: .html for the report, and .png,
/// .svg or .pdf for the others.
void checkEnding(View view, const QString& path);
/// Text in SVG and PDF stays text. Throws InputError.
void exportView(View view, const QString& path, const Exportable& source);
/// A picture for the clipboard, as an image and as SVG.
QMimeData* pictureData(View view, const Exportable& source);

enum class TextForm { Mermaid, Ascii, Vectors };
std::string textOf(TextForm form, const Lens& lens);

} // namespace edhoc::ui
