#include "ui/share/table.h"

#include <QHeaderView>
#include <QPainter>
#include <QStyledItemDelegate>
#include <QTableWidget>

#include <numeric>

namespace edhoc::ui {
namespace {

constexpr qreal cellInset = 8;
constexpr qreal rowInset = 4;

Table::Row headingRow(const Table& table) {
    Table::Row row;
    for (const QString& heading : table.headings)
        row.push_back({heading, TextStyle::Strong});
    return row;
}

/// Each column as wide as its text; where that is too much, the widest give way.
std::vector<qreal> columnWidths(const Table& table, qreal limit) {
    std::vector<qreal> widths(static_cast<std::size_t>(table.headings.size()));
    const auto measure = [&](const Table::Row& row) {
        for (std::size_t i = 0; i < row.size(); ++i)
            for (const QString& line : row[i].text.split('\n'))
                widths.at(i) =
                    std::max(widths.at(i), widthOf(line, row[i].style) + 2 * cellInset + 1);
    };
    measure(headingRow(table));
    std::ranges::for_each(table.rows, measure);
    std::vector<qreal> sorted = widths;
    std::ranges::sort(sorted);
    qreal cap = limit;
    for (std::size_t i = 0; i < sorted.size(); ++i) {
        cap = limit / static_cast<qreal>(sorted.size() - i);
        if (sorted[i] > cap)
            break;
        limit -= sorted[i];
    }
    for (qreal& width : widths)
        width = std::min(width, cap);
    return widths;
}

Picture drawRows(const Table::Row& headings, std::span<const Table::Row> rows,
                 const std::vector<qreal>& widths) {
    Figure figure;
    const qreal total = std::accumulate(widths.begin(), widths.end(), 0.0);
    qreal top = 0;
    const auto addRow = [&](const Table::Row& row, const QColor& rule) {
        Figure text;
        text.size = {0, top + rowInset + leadingOf(TextStyle::Body)};
        qreal x = 0;
        for (std::size_t i = 0; i < row.size(); x += widths[i++])
            appendParagraph(text, {x + cellInset, top + rowInset}, widths[i] - 2 * cellInset,
                            row[i].text, row[i].style, row[i].colour);
        const qreal bottom = text.size.height() + rowInset;
        x = 0;
        for (std::size_t i = 0; i < row.size(); x += widths[i++])
            if (row[i].fill.alpha() > 0)
                figure.shapes.emplace_back(
                    Box{.rect = {x + 1, top + 1.5, widths[i] - 2, bottom - top - 3},
                        .fill = row[i].fill,
                        .radius = 3});
        std::ranges::move(text.shapes, std::back_inserter(figure.shapes));
        figure.shapes.emplace_back(Line{{{0, bottom}, {total, bottom}}, rule, 0.75});
        top = bottom;
    };
    addRow(headings, theme().text);
    for (const Table::Row& row : rows)
        addRow(row, theme().border);
    figure.size = {total, top + 1};
    return Picture(std::move(figure));
}

Picture drawTable(const Table& table, qreal width, std::size_t parts) {
    const std::vector<qreal> widths = columnWidths(table, width);
    const std::size_t each = (table.rows.size() + parts - 1) / parts;
    Picture picture;
    for (std::size_t part = 0; part < parts; ++part) {
        const std::size_t first = std::min(part * each, table.rows.size());
        const auto rows =
            std::span(table.rows).subspan(first, std::min(each, table.rows.size() - first));
        picture.add(drawRows(headingRow(table), rows, widths),
                    {part == 0 ? 0 : picture.size.width() + 24, 0});
    }
    if (!table.note.isEmpty())
        picture.add(paragraph(table.note, std::max(picture.size.width(), 400.0) - 2 * cellInset,
                              TextStyle::Small, theme().muted),
                    {cellInset, picture.size.height() + 8});
    return picture;
}

/// Gives a cell the room that it has in a picture, and a rule below it.
class RoomyCells : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    [[nodiscard]] QSize sizeHint(const QStyleOptionViewItem& option,
                                 const QModelIndex& index) const override {
        const int room =
            option.rect.isValid() ? option.rect.width() - 2 * inset() : QWIDGETSIZE_MAX;
        const QFontMetrics metrics(index.data(Qt::FontRole).value<QFont>());
        return metrics.boundingRect({0, 0, room, 0}, flags, index.data().toString()).size() +
               QSize(2 * inset() + 2, scaled(11));
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override {
        const QRect cell = option.rect;
        painter->save();
        painter->fillRect(cell.adjusted(1, 1, -1, -2),
                          index.data(Qt::BackgroundRole).value<QBrush>());
        painter->fillRect(cell.adjusted(0, cell.height() - 1, 0, 0), theme().border);
        painter->setFont(index.data(Qt::FontRole).value<QFont>());
        painter->setPen(index.data(Qt::ForegroundRole).value<QBrush>().color());
        painter->drawText(cell.adjusted(inset(), 0, -inset(), 0), flags, index.data().toString());
        if (option.state.testAnyFlags(QStyle::State_HasFocus | QStyle::State_Selected)) {
            painter->setPen(theme().accent);
            painter->drawRect(cell.adjusted(0, 0, -1, -2));
        }
        painter->restore();
    }

private:
    static constexpr int flags = static_cast<int>(Qt::AlignVCenter) | Qt::TextWordWrap;

    static int inset() { return scaled(4); }
};

} // namespace

Picture pictureOf(const Table& table, std::optional<QSizeF> room) {
    if (!room)
        return drawTable(table, 900, 1);
    const auto scaleOf = [&](const Picture& picture) {
        return std::min(room->width() / picture.size.width(),
                        room->height() / picture.size.height());
    };
    constexpr std::size_t rowsInOneColumn = 16;
    Picture best = drawTable(table, 640, 1);
    for (const qreal width : {640.0, 800.0, 1100.0})
        for (std::size_t parts = 1; parts <= 1 + table.rows.size() / rowsInOneColumn; ++parts)
            if (Picture other = drawTable(table, width, parts); scaleOf(other) > scaleOf(best))
                best = std::move(other);
    return best;
}

QString tabSeparated(const Table& table) {
    QString text = table.headings.join('\t') + '\n';
    for (const Table::Row& row : table.rows) {
        QStringList cells;
        for (const Table::Cell& cell : row)
            cells << cell.text.simplified();
        text += cells.join('\t') + '\n';
    }
    return table.note.isEmpty() ? text : text + '\n' + table.note + '\n';
}

QString htmlOf(const Table& table) {
    const auto lines = [](const QString& text) {
        return text.toHtmlEscaped().replace('\n', "<br>");
    };
    QString html = "<meta charset='utf-8'><table><tr>";
    for (const QString& heading : table.headings)
        html += "<th align=left>" + lines(heading) + "</th>";
    for (const Table::Row& row : table.rows) {
        html += "</tr><tr>";
        for (const Table::Cell& cell : row)
            html += "<td style='color:" + cell.colour.name() + "'>" + lines(cell.text) + "</td>";
    }
    return html + "</tr></table><p>" + lines(table.note) + "</p>";
}

QTableWidget* makeTableView(const char* name, const QString& title) {
    auto* view = new QTableWidget;
    view->setObjectName(name);
    view->setAccessibleName(title);
    view->setEditTriggers(QAbstractItemView::NoEditTriggers);
    view->setSelectionMode(QAbstractItemView::SingleSelection);
    view->setItemDelegate(new RoomyCells(view));
    view->setShowGrid(false);
    view->setTabKeyNavigation(false);
    view->setFrameShape(QFrame::NoFrame);
    view->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
    view->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    view->verticalHeader()->hide();
    view->verticalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    QHeaderView* header = view->horizontalHeader();
    header->setFont(fontOf(TextStyle::Strong));
    header->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    header->setMinimumHeight(scaled(26));
    header->setSectionsClickable(false);
    header->setHighlightSections(false);
    header->setSectionResizeMode(QHeaderView::Stretch);
    // Qt does not wrap the rows anew when a stretched column changes.
    QObject::connect(header, &QHeaderView::sectionResized, view, &QTableView::resizeRowsToContents);
    return view;
}

void fill(QTableWidget& view, const Table& table) {
    view.setColumnCount(static_cast<int>(table.headings.size()));
    view.setRowCount(static_cast<int>(table.rows.size()));
    view.setHorizontalHeaderLabels(table.headings);
    int row = 0;
    for (const Table::Row& cells : table.rows) {
        int column = 0;
        for (const Table::Cell& cell : cells) {
            auto* item = new QTableWidgetItem(cell.text);
            item->setFont(fontOf(cell.style));
            item->setForeground(cell.colour);
            if (cell.fill.alpha() > 0)
                item->setBackground(cell.fill);
            view.setItem(row, column++, item);
        }
        ++row;
    }
    fitColumn(view, 0);
}

void fitColumn(QTableWidget& view, int column) {
    int width = view.horizontalHeader()->sectionSizeHint(column);
    for (int row = 0; row < view.rowCount(); ++row)
        width = std::max(
            width, view.itemDelegate()->sizeHint({}, view.model()->index(row, column)).width());
    view.horizontalHeader()->setSectionResizeMode(column, QHeaderView::Fixed);
    view.setColumnWidth(column, width + scaled(12));
}

} // namespace edhoc::ui
