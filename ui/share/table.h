#pragma once

#include "ui/share/picture.h"

class QTableWidget;

namespace edhoc::ui {

/// A table that can be shown, drawn for a slide, and pasted as text.
struct Table {
    struct Cell {
        QString text;
        TextStyle style = TextStyle::Body;
        QColor colour = theme().text;
        QColor fill = Qt::transparent;
    };
    using Row = std::vector<Cell>;

    QStringList headings;
    std::vector<Row> rows = {};
    /// Stands under it.
    QString note = {};
};

/// In the proportions of `room`, if one is given; a long table then runs in several columns.
Picture pictureOf(const Table& table, std::optional<QSizeF> room);
QString tabSeparated(const Table& table);
QString htmlOf(const Table& table);

/// Read-only, with rows as high as their text.
QTableWidget* makeTableView(const char* name, const QString& title);
void fill(QTableWidget& view, const Table& table);
/// As wide as its text. The first column always is, and the others share the rest.
void fitColumn(QTableWidget& view, int column);

} // namespace edhoc::ui
