#include "ui/inspector/hex_view.h"

#include "ui/strings.h"
#include "ui/theme/theme.h"

#include <QMouseEvent>
#include <QPainter>
#include <QScrollBar>

namespace edhoc::ui {
namespace {

constexpr int cellWidth = 16;
constexpr int cellHeight = 17;
constexpr int top = 3;

int gutterFor(std::size_t size) {
    return 7 * static_cast<int>(QString::number(size).size()) + 7;
}

} // namespace

HexView::HexView() {
    setObjectName("hex");
    setAccessibleName(tr("Bytes of the message"));
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setMinimumWidth(8 * cellWidth + gutterFor(100) + 9);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    verticalScrollBar()->setSingleStep(cellHeight);
}

int HexView::columns() const {
    return std::max(4, (width() - 9 - gutterFor(content_.bytes.size())) / cellWidth / 4 * 4);
}

QRect HexView::cellOf(std::size_t offset) const {
    const auto index = static_cast<int>(offset);
    return {gutterFor(content_.bytes.size()) + index % columns() * cellWidth,
            top + index / columns() * cellHeight - verticalScrollBar()->value(), cellWidth,
            cellHeight};
}

void HexView::updateRange() {
    const int rows = (static_cast<int>(content_.bytes.size()) + columns() - 1) / columns();
    verticalScrollBar()->setPageStep(viewport()->height());
    verticalScrollBar()->setRange(0, 2 * top + rows * cellHeight - viewport()->height());
}

void HexView::setContent(Content content) {
    content_ = std::move(content);
    updateRange();
    if (const QRect first = cellOf(content_.lit.offset); !viewport()->rect().contains(first))
        verticalScrollBar()->setValue(verticalScrollBar()->value() + first.top() - top);
    viewport()->update();
}

void HexView::resizeEvent(QResizeEvent* /*event*/) {
    updateRange();
}

void HexView::paintEvent(QPaintEvent* /*event*/) {
    const Theme& colours = theme();
    QPainter painter(viewport());
    painter.setFont(fontOf(TextStyle::Mono));
    const int firstRow = verticalScrollBar()->value() / cellHeight;
    for (auto offset = static_cast<std::size_t>(firstRow) * static_cast<std::size_t>(columns());
         offset < content_.bytes.size() && cellOf(offset).top() < viewport()->height(); ++offset) {
        const QRect cell = cellOf(offset);
        if (offset % static_cast<std::size_t>(columns()) == 0) {
            painter.setPen(colours.edge);
            painter.drawText(QRect(0, cell.top(), cell.left() - 4, cellHeight),
                             Qt::AlignRight | Qt::AlignVCenter, QString::number(offset));
        }
        const bool lit = content_.lit.contains(offset);
        const bool encrypted = content_.encrypted.contains(offset);
        std::optional<std::uint8_t> byte = content_.bytes[offset];
        if (encrypted && offset - content_.encrypted.offset < content_.decrypted.size())
            byte = content_.decrypted[offset - content_.encrypted.offset];
        if (lit || encrypted)
            painter.fillRect(cell, lit ? colours.accent : colours.cipherSoft);
        painter.setPen(lit ? colours.onAccent : encrypted ? colours.cipher : colours.text);
        painter.drawText(cell, Qt::AlignCenter, byte ? qs(toHex({&*byte, 1})) : maskText().left(2));
        if (content_.fault == offset) {
            painter.setPen(QPen(colours.danger, 2));
            painter.drawRect(cell.adjusted(1, 1, -1, -1));
        }
    }
}

void HexView::mousePressEvent(QMouseEvent* event) {
    for (std::size_t offset = 0; offset < content_.bytes.size(); ++offset)
        if (cellOf(offset).contains(event->pos())) {
            emit byteClicked(offset);
            return;
        }
}

} // namespace edhoc::ui
