#pragma once

// Rich text for pages. Arguments are HTML already: foreign text goes through escaped().

#include "ui/strings.h"
#include "ui/theme/theme.h"

class QTextBrowser;

namespace edhoc::ui::html {

QString tinted(const QString& content, const QColor& colour);
QString quiet(const QString& content);
QString mono(const QString& content);
QString link(const QString& target, const QString& content);
QString paragraph(const QString& content);

/// A read-only page that follows no link by itself.
QTextBrowser* makePage(const char* name);

} // namespace edhoc::ui::html
