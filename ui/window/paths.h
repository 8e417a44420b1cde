#pragma once

// A file's name is bytes, which need not be UTF-8. In a QString, each byte that is not stands as a
// lone surrogate, so that the name comes back whole.

#include <QString>

#include <filesystem>

class QUrl;

namespace edhoc::ui {

QString fileOf(std::string_view bytes);
QString fileOf(const QUrl& url);
std::filesystem::path pathOf(const QString& file);
/// Without its folder, and safe to show.
QString shownName(const QString& file);

} // namespace edhoc::ui
