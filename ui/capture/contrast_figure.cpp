#include "ui/capture/contrast_figure.h"

#include "engine/report/alignment.h"
#include "ui/strings.h"

namespace edhoc::ui {
namespace {

constexpr qreal bytePitch = 20;
constexpr qreal byteHeight = 17;
constexpr qreal captionHeight = 18;
constexpr qreal rowLabelWidth = 62;

enum class ByteRow { Expected, Used };

qreal topOf(ByteRow row) {
    return captionHeight + 3 + (row == ByteRow::Used ? byteHeight + 2 : 0);
}

void addByte(Figure& figure, qreal x, ByteRow row, const report::AlignedByte& place, bool masked) {
    const bool used = row == ByteRow::Used;
    const std::optional<std::uint8_t> byte = used ? place.used : place.expected;
    const QRectF cell(x + 0.5, topOf(row) + 0.5, bytePitch - 2, byteHeight - 1);
    const QColor mark = used ? theme().danger : theme().success;
    // A gap is an empty, dashed box, so that it is told from a wrong byte without colour.
    if (place.differs())
        figure.shapes.emplace_back(Box{.rect = cell,
                                       .fill = byte ? mark : QColor(Qt::transparent),
                                       .stroke = mark,
                                       .radius = 3,
                                       .dashed = !byte});
    if (byte)
        figure.addLabel(cell.center(), Qt::AlignHCenter, masked ? "••" : qs(toHex(Bytes{*byte})),
                        TextStyle::Mono, place.differs() ? theme().canvas : theme().text);
}

} // namespace

Figure contrastFigure(const capture::Contrast& contrast, const Lens& lens, qreal width) {
    const std::vector<report::AlignedByte> places = report::align(contrast.expected, contrast.used);
    Figure figure;
    const QRectF name = figure.addLabel({8, 11}, Qt::AlignLeft, lens.name(contrast.value),
                                        TextStyle::Strong, theme().text);
    const QRectF caption = figure.addLabel({name.right() + 8, 11}, Qt::AlignLeft,
                                           qs(describe(places)), TextStyle::Body, theme().muted);
    for (const ByteRow row : {ByteRow::Expected, ByteRow::Used})
        figure.addLabel({8, topOf(row) + byteHeight / 2}, Qt::AlignLeft,
                        row == ByteRow::Used ? QObject::tr("used") : QObject::tr("expected"),
                        TextStyle::Small, theme().muted);
    qreal x = rowLabelWidth;
    const auto room = static_cast<std::size_t>(std::max(8.0, (width - x - 8) / bytePitch));
    for (const report::AlignedByte& place : report::abridged(places, room)) {
        if (place.skipped > 0) {
            figure.addLabel({x + 1.5 * bytePitch, topOf(ByteRow::Used) - 1}, Qt::AlignHCenter,
                            QObject::tr("… %1 B").arg(place.skipped), TextStyle::Small,
                            theme().muted);
            x += 3 * bytePitch;
            continue;
        }
        for (const ByteRow row : {ByteRow::Expected, ByteRow::Used})
            addByte(figure, x, row, place, lens.masks(contrast.value));
        x += bytePitch;
    }
    figure.size = {std::max(x, caption.right()) + 8, topOf(ByteRow::Used) + byteHeight + 6};
    figure.shapes.insert(figure.shapes.begin(),
                         Box{QRectF({}, figure.size).adjusted(0.5, 0.5, -0.5, -0.5), theme().canvas,
                             theme().border});
    return figure;
}

} // namespace edhoc::ui
