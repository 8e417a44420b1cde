#include "ui/window/export.h"

#include "engine/base/files.h"
#include "engine/report/run_report.h"
#include "ui/figure/diagrams.h"
#include "ui/strings.h"

#include <QBuffer>
#include <QFileInfo>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgGenerator>
#include <QWidget>

namespace edhoc::ui {
namespace {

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
void addCaption(Figure& figure, const Lens& lens) {
    const auto add = [&](const QString& text, const QColor& colour) {
        const QRectF rect = figure.addLabel({16, figure.size.height() + 8}, Qt::AlignLeft, text,
                                            TextStyle::Small, colour);
        figure.size = figure.size.expandedTo({rect.right() + 16, rect.bottom() + 4});
    };
    add(qs(lens.trace->observed ? lens.trace->title : report::headline(lens.trace->parameters)) +
            (lens.seenBy ? QObject::tr(", seen by %1").arg(lens.name(*lens.seenBy)) : QString()),
        theme().muted);
    for (const std::string& departure : lens.trace->departures)
        add(QObject::tr("Not as specified; %1").arg(qs(departure)), theme().danger);
    figure.size.rheight() += 6;
}

} // namespace

PictureFormat formatOf(const QString& path) {
    const qsizetype index =
        QStringList{"png", "svg", "pdf"}.indexOf(QFileInfo(path).suffix().toLower());
    if (index < 0)
        throw InputError(printable(path.toStdString()) +
                         ": the name must end in .png, .svg or .pdf");
    return static_cast<PictureFormat>(index);
}

void exportView(View view, const QString& path, QWidget& window, const Lens& lens) {
    const PictureFormat format = formatOf(path);
    QByteArray picture;
    if (view == View::Window) {
        picture = render(format, window.size(), window.devicePixelRatioF(),
                         [&](QPainter& painter) { window.render(&painter); });
    } else {
        Figure figure =
            view == View::Sequence
                ? sequenceFigure(lens, 260 + 120 * static_cast<qreal>(lens.trace->actors.size()))
                : scheduleFigure(lens);
        addCaption(figure, lens);
        picture = render(format, {qCeil(figure.size.width()), qCeil(figure.size.height())}, 2,
                         [&](QPainter& painter) {
                             paintFigure(painter, figure, {{}, figure.size});
                         });
    }
    writeFile(path.toStdString(), {picture.constData(), static_cast<std::size_t>(picture.size())});
}

} // namespace edhoc::ui
