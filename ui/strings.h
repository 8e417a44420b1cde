#pragma once

#include "engine/base/bytes.h"

#include <QFile>
#include <QObject>
#include <QString>

namespace edhoc::ui {

inline QString qs(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

/// A file from resources/, which is built into the program.
inline QByteArray resource(const QString& name) {
    QFile file(":/" + name);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

inline QString escaped(std::string_view text) {
    return qs(text).toHtmlEscaped();
}

/// Qt guesses whether a tooltip is rich text. This one always is, with the text escaped, which
/// also makes it wrap.
inline QString tooltip(const QString& plain) {
    return plain.isEmpty() ? plain : "<p>" + plain.toHtmlEscaped().replace('\n', "<br>") + "</p>";
}

/// What stands in place of a hidden secret.
inline QString maskText() {
    return QStringLiteral("••••••");
}

/// At most `count` bytes, then an ellipsis.
inline QString hexPrefix(ByteView bytes, std::size_t count) {
    if (bytes.empty())
        return QStringLiteral("h''");
    return bytes.size() <= count ? qs(toHex(bytes)) : qs(toHex(bytes.first(count))) + u'…';
}

} // namespace edhoc::ui
