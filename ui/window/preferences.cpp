#include "ui/window/preferences.h"

#include "ui/strings.h"

#include <QFileInfo>
#include <QSplitter>

namespace edhoc::ui {

Preferences::Preferences(std::shared_ptr<QSettings> store) : store_(std::move(store)) {
    if (!value("format").isValid())
        set("format", 1);
}

QVariant Preferences::value(const QString& key) const {
    return store_ ? store_->value(key) : transient_.value(key);
}

void Preferences::set(const QString& key, const QVariant& value) {
    if (store_)
        store_->setValue(key, value);
    else
        transient_[key] = value;
}

Appearance Preferences::appearance() const {
    for (const Appearance known : allOf<Appearance>())
        if (value("theme").toString() == qs(nameOf(known)))
            return known;
    return Appearance::System;
}

void Preferences::setAppearance(Appearance appearance) {
    set("theme", qs(nameOf(appearance)));
}

bool Preferences::hasFinished(std::size_t lesson) const {
    return value(QString("finished/lesson%1").arg(lesson + 1)).toBool();
}

void Preferences::setFinished(std::size_t lesson) {
    set(QString("finished/lesson%1").arg(lesson + 1), true);
}

void Preferences::addRecentFile(const QString& path) {
    QStringList files = recentFiles();
    files.prepend(QFileInfo(path).absoluteFilePath());
    files.removeDuplicates();
    set("recent", files.mid(0, 8));
}

bool Preferences::restoreLayout(QWidget& window) const {
    for (QSplitter* splitter : window.findChildren<QSplitter*>())
        if (!splitter->objectName().isEmpty())
            splitter->restoreState(value("layout/" + splitter->objectName()).toByteArray());
    return window.restoreGeometry(value("layout/geometry").toByteArray());
}

void Preferences::saveLayout(const QWidget& window) {
    for (const QSplitter* splitter : window.findChildren<QSplitter*>())
        if (!splitter->objectName().isEmpty())
            set("layout/" + splitter->objectName(), splitter->saveState());
    set("layout/geometry", window.saveGeometry());
}

} // namespace edhoc::ui
