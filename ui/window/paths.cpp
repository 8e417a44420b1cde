#include "ui/window/paths.h"

#include "engine/base/text.h"
#include "ui/strings.h"

#include <QUrl>

namespace edhoc::ui {
namespace {

constexpr char16_t firstStandIn = 0xdc00;

} // namespace

QString fileOf(std::string_view bytes) {
    QString file = qs(bytes);
    if (file.toStdString() == bytes)
        return file;
    file.clear();
    for (const char letter : bytes) {
        const auto byte = static_cast<unsigned char>(letter);
        file += QChar(byte < 0x80 ? byte : firstStandIn + byte);
    }
    return file;
}

QString fileOf(const QUrl& url) {
    return fileOf(
        QByteArray::fromPercentEncoding(url.path(QUrl::FullyEncoded).toLatin1()).toStdString());
}

std::filesystem::path pathOf(const QString& file) {
    if (file.isValidUtf16())
        return file.toStdString();
    std::string bytes;
    for (const QChar letter : file)
        bytes += letter.isLowSurrogate()
                     ? std::string(1, static_cast<char>(letter.unicode() - firstStandIn))
                     : QString(letter).toStdString();
    return bytes;
}

QString shownName(const QString& file) {
    return qs(printable(pathOf(file).filename().string()));
}

} // namespace edhoc::ui
