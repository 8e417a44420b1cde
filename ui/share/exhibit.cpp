#include "ui/share/exhibit.h"

#include "ui/window/paths.h"

#include <QBuffer>
#include <QFileInfo>
#include <QMimeData>
#include <QPainter>
#include <QPdfWriter>
#include <QSvgGenerator>

namespace edhoc::ui {
namespace {

Picture titleBlock(const Exhibit& exhibit, qreal width, TextStyle style) {
    Picture block = paragraph(exhibit.title, width, style, theme().text);
    const auto add = [&](const QString& text, const QColor& colour) {
        block.add(paragraph(text, width, TextStyle::Small, colour), {0, block.size.height()});
    };
    add(exhibit.subtitle, theme().muted);
    for (const QString& warning : exhibit.warnings)
        add(warning, theme().danger);
    return block;
}

Picture contentOf(const Exhibit& exhibit, std::optional<QSizeF> room) {
    return exhibit.table ? pictureOf(exhibit.table(), room) : exhibit.figure(room);
}

void inColoursOf(Backdrop backdrop, const std::function<void()>& draw) {
    backdrop == Backdrop::Light ? withLightColours(draw) : draw();
}

} // namespace

PictureFormat formatOf(const QString& path) {
    for (const PictureFormat format : allOf<PictureFormat>())
        if (equalIgnoringCase(QFileInfo(path).suffix().toStdString(), nameOf(format)))
            return format;
    throw InputError(printable(pathOf(path).string()) +
                     ": the name must end in .png, .svg or .pdf");
}

Picture pageOf(const Exhibit& exhibit, Framing framing) {
    if (framing == Framing::Slide) {
        constexpr qreal margin = 44;
        constexpr qreal textScale = 1.75;
        const qreal width = slideSize.width() - 2 * margin;
        Picture page(slideSize);
        const QRectF title = page.add(titleBlock(exhibit, width / textScale - 50, TextStyle::Title),
                                      {margin, 26}, textScale);
        const QRectF room(margin, title.bottom() + 14, width,
                          slideSize.height() - title.bottom() - 42);
        page.fit(contentOf(exhibit, room.size()), room, 2.2);
        return page;
    }
    constexpr qreal margin = 14;
    Picture page;
    // A figure brings its own margins.
    page.add(contentOf(exhibit, {}), exhibit.table ? QPointF(margin, margin) : QPointF());
    page.add(
        titleBlock(exhibit, std::max(page.size.width(), 340.0) - 2 * margin, TextStyle::Strong),
        {margin, page.size.height() + 8});
    page.size += QSizeF(exhibit.table ? margin : 4, 10);
    return page;
}

QByteArray render(PictureFormat format, QSize size, qreal pixelRatio,
                  const std::function<void(QPainter&)>& paint) {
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

QByteArray render(const Exhibit& exhibit, PictureFormat format, Look look) {
    QByteArray file;
    inColoursOf(look.backdrop, [&] {
        const Picture page = pageOf(exhibit, look.framing);
        file = render(format, {qCeil(page.size.width()), qCeil(page.size.height())}, 2,
                      [&](QPainter& painter) { page.paint(painter); });
    });
    return file;
}

QMimeData* clipboardData(const Exhibit& exhibit, Look look) {
    auto* data = new QMimeData;
    data->setImageData(QImage::fromData(render(exhibit, PictureFormat::Png, look)));
    data->setData("image/svg+xml", render(exhibit, PictureFormat::Svg, look));
    if (exhibit.table)
        inColoursOf(look.backdrop, [&] {
            const Table table = exhibit.table();
            data->setText(tabSeparated(table));
            data->setHtml(htmlOf(table));
        });
    return data;
}

} // namespace edhoc::ui
