#pragma once

#include "ui/teach/question_box.h"

class QProgressBar;
class QScrollArea;

namespace edhoc::ui {

class ProseView;

/// One page of a lesson as it is read, with the buttons and keys that turn it.
class LessonPage : public QWidget {
    Q_OBJECT

public:
    struct Content {
        QString lessonTitle;
        const lessons::Page& page;
        /// Null while a question is open.
        const Picks* picks = nullptr;
        /// Counted from 1.
        std::size_t number = 0, count = 0;
        /// What the button that leads on says.
        QString onward;
    };

    /// Whether the views show what the page describes.
    enum class Straying { No, ByTheInvitedEdit, Otherwise };

    LessonPage();

    void write(const Content& content);
    /// Says that the views no longer show what the page describes, and offers the way back.
    void setStrayed(Straying straying);
    [[nodiscard]] QuestionBox* question() const { return choices_; }

signals:
    void backWanted();
    void onwardWanted();
    void listWanted();
    void restoreWanted();
    void linkChosen(const QUrl& link);

private:
    QWidget* makeText();
    QWidget* makeNotice();
    QLayout* makeButtons();
    void addPageKey(Qt::Key key, int direction, QPushButton* button);
    void addArrowKey(Qt::Key key, int direction);

    QLabel *lessonTitle_ = nullptr, *pageTitle_ = nullptr, *position_ = nullptr,
           *noticeText_ = nullptr;
    QProgressBar* progress_ = nullptr;
    QScrollArea* text_ = nullptr;
    ProseView *question_ = nullptr, *prose_ = nullptr;
    QuestionBox* choices_ = nullptr;
    QWidget* notice_ = nullptr;
    QPushButton *back_ = nullptr, *next_ = nullptr;
};

} // namespace edhoc::ui
