#include "ui/controls/html.h"

#include <QTextBrowser>

namespace edhoc::ui::html {

QString tinted(const QString& content, const QColor& colour) {
    return "<span style='color:" + colour.name() + "'>" + content + "</span>";
}

QString quiet(const QString& content) {
    return tinted(content, theme().muted);
}

QString mono(const QString& content) {
    return "<span style=\"font-family:'DejaVu Sans Mono',monospace\">" + content + "</span>";
}

QString link(const QString& target, const QString& content) {
    return "<a style='text-decoration:none' href='" + target + "'>" + content + "</a>";
}

QString paragraph(const QString& content) {
    return "<p style='margin:0 0 5px 0'>" + content + "</p>";
}

QTextBrowser* makePage(const char* name) {
    auto* page = new QTextBrowser;
    page->setObjectName(name);
    page->setFrameShape(QFrame::NoFrame);
    page->setOpenLinks(false);
    page->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    page->setUndoRedoEnabled(false);
    return page;
}

} // namespace edhoc::ui::html
