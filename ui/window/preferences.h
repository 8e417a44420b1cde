#pragma once

#include "ui/theme/theme.h"

#include <QSettings>

#include <memory>

namespace edhoc::ui {

/// What the window remembers between runs. Without a store, it lasts as long as this object.
class Preferences {
public:
    explicit Preferences(std::shared_ptr<QSettings> store = nullptr);

    /// Whether the three ways in are offered. Never without a store, as when a picture is made.
    [[nodiscard]] bool offersWelcome() const { return store_ && !value("welcomed").toBool(); }
    void dismissWelcome() { set("welcomed", true); }

    [[nodiscard]] Appearance appearance() const;
    void setAppearance(Appearance appearance);

    /// The built-in lessons that have been read to their end, counted from 0.
    [[nodiscard]] bool hasFinished(std::size_t lesson) const;
    void setFinished(std::size_t lesson);

    /// Newest first.
    [[nodiscard]] QStringList recentFiles() const { return value("recent").toStringList(); }
    void addRecentFile(const QString& path);
    void clearRecentFiles() { set("recent", QStringList()); }

    /// The window's place and its splitters. Returns whether there was a place.
    bool restoreLayout(QWidget& window) const;
    void saveLayout(const QWidget& window);

private:
    [[nodiscard]] QVariant value(const QString& key) const;
    void set(const QString& key, const QVariant& value);

    std::shared_ptr<QSettings> store_;
    QVariantMap transient_;
};

} // namespace edhoc::ui
