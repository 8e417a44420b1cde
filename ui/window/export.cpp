#include "ui/window/export.h"

#include "engine/base/files.h"
#include "engine/report/diagram_text.h"
#include "engine/report/html_report.h"
#include "engine/report/run_report.h"
#include "engine/trace/redaction.h"
#include "ui/figure/diagrams.h"
#include "ui/strings.h"

#include <QBuffer>
#include <QFileInfo>
#include <QMimeData>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgGenerator>
#include <QWidget>

namespace edhoc::ui {
namespace {

enum class PictureFormat { Png, Svg, Pdf };

using Paint = std::function<void(QPainter&)>;

QByteArray render(PictureFormat format, QSize size, qreal pixelRatio, const Paint& paint) {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    const auto paintOn = [&](QPaintDevice& device) {
        QPainter painter(&device);
        painter.fillRect(QRect({}, size), theme().canvas);
        paint(painter);
    };
    if (format == PictureFormat::Png) {
        QImage image(size * pixelRatio, QImage::Format_RGB32);
        image.setDevicePixelRatio(pixelRatio);
        paintOn(image);
        image.save(&buffer, "PNG");
    } else if (format == PictureFormat::Svg) {
        QSvgGenerator svg;
        svg.setOutputDevice(&buffer);
        svg.setResolution(96);
        svg.setSize(size);
        svg.setViewBox(QRect({}, size));
        svg.setTitle("EDHOC Explorer");
        svg.setDescription("");
        paintOn(svg);
        // Or a viewer that has Inter turns the x of PRK_4x3m into a multiplication sign.
        buffer.buffer().replace("<defs>",
                                "<defs>\n<style>text { font-variant-ligatures: none }</style>");
    } else {
        QPdfWriter pdf(&buffer);
        pdf.setResolution(96);
        pdf.setPageSize(
            QPageSize(QSizeF(size) * 72 / 96, QPageSize::Point, {}, QPageSize::ExactMatch));
        pdf.setPageMargins({});
        paintOn(pdf);
    }
    return buffer.data();
}

/// A picture travels without the window, so it says itself which protocol it shows.
void addCaption(Figure& figure, const Lens& lens, const QString& instead) {
    const auto add = [&](const QString& text, const QColor& colour) {
        const QRectF rect = figure.addLabel({16, figure.size.height() + 8}, Qt::AlignLeft, text,
                                            TextStyle::Small, colour);
        figure.size = figure.size.expandedTo({rect.right() + 16, rect.bottom() + 4});
    };
    if (!instead.isEmpty()) {
        add(instead, theme().muted);
    } else {
        add(qs(lens.trace->observed ? lens.trace->title
                                    : report::headline(lens.trace->parameters)) +
                (lens.seenBy ? QObject::tr(", seen by %1").arg(lens.name(*lens.seenBy))
                             : QString()),
            theme().muted);
        for (const std::string& departure : lens.trace->departures)
            add(QObject::tr("Not as specified; %1").arg(qs(departure)), theme().danger);
    }
    figure.size.rheight() += 6;
}

PictureFormat formatOf(const QString& path) {
    const qsizetype index =
        QStringList{"png", "svg", "pdf"}.indexOf(QFileInfo(path).suffix().toLower());
    if (index < 0)
        throw InputError(printable(path.toStdString()) +
                         ": the name must end in .png, .svg or .pdf");
    return static_cast<PictureFormat>(index);
}

QByteArray diagramPicture(Diagram diagram, PictureFormat format, const Lens& lens,
                          const Settings& settings) {
    Figure figure = figureOf(diagram, lens, settings);
    addCaption(figure, lens, diagram == Diagram::Sizes ? sizeCaption(settings) : "");
    return render(format, {qCeil(figure.size.width()), qCeil(figure.size.height())}, 2,
                  [&](QPainter& painter) {
                      paintFigure(painter, figure, {{}, figure.size});
                  });
}

QByteArray pictureOf(View view, PictureFormat format, const Exportable& source) {
    QWidget& window = source.window;
    if (view == View::Window)
        return render(format, window.size(), window.devicePixelRatioF(),
                      [&](QPainter& painter) { window.render(&painter); });
    const std::map<View, Diagram> diagrams{{View::Sequence, Diagram::Sequence},
                                           {View::KeySchedule, Diagram::KeySchedule},
                                           {View::Properties, Diagram::Verdicts},
                                           {View::Sizes, Diagram::Sizes}};
    return diagramPicture(diagrams.at(view), format, source.document.lens(),
                          source.document.settings());
}

std::string reportOf(const Exportable& source) {
    const bool hidden = source.document.lens().hideSecrets;
    const report::Illustrator illustrator = [hidden](const Trace& trace) {
        const Lens whole{std::make_shared<const Trace>(trace),
                         std::max<Step>(trace.events.size(), 1) - 1,
                         std::nullopt,
                         trace.focus,
                         hidden,
                         {}};
        return std::vector{
            diagramPicture(Diagram::Sequence, PictureFormat::Svg, whole, {}).toStdString(),
            diagramPicture(Diagram::KeySchedule, PictureFormat::Svg, whole, {}).toStdString()};
    };
    const report::Secrets secrets = hidden ? report::Secrets::Hidden : report::Secrets::Shown;
    return source.analysis != nullptr
               ? report::htmlReport(*source.analysis, secrets, illustrator)
               : report::htmlReport(source.document.trace(), secrets, illustrator);
}

} // namespace

void checkEnding(View view, const QString& path) {
    if (view != View::Report)
        formatOf(path);
    else if (!QStringList{"html", "htm"}.contains(QFileInfo(path).suffix().toLower()))
        throw InputError(printable(path.toStdString()) + ": the name must end in .html");
}

void exportView(View view, const QString& path, const Exportable& source) {
    checkEnding(view, path);
    if (view == View::Report)
        writeFile(path.toStdString(), reportOf(source),
                  source.document.lens().hideSecrets ? FileAccess::Default : FileAccess::OwnerOnly);
    else
        writeFile(path.toStdString(), pictureOf(view, formatOf(path), source).toStdString());
}

QMimeData* pictureData(View view, const Exportable& source) {
    auto* data = new QMimeData;
    data->setImageData(QImage::fromData(pictureOf(view, PictureFormat::Png, source)));
    data->setData("image/svg+xml", pictureOf(view, PictureFormat::Svg, source));
    return data;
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
