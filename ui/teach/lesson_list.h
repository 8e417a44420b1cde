#pragma once

#include "ui/window/preferences.h"

#include <QListWidget>

namespace edhoc::ui {

/// The Markdown of the lessons that come with the program, in their order.
const std::vector<std::string>& builtInLessons();

/// A card for each of those, with a tick once it has been read to its end.
class LessonList : public QListWidget {
    Q_OBJECT

public:
    explicit LessonList(const Preferences& preferences);

signals:
    void chosen(std::size_t lesson);

protected:
    void showEvent(QShowEvent* event) override;

private:
    const Preferences& preferences_;
};

} // namespace edhoc::ui
