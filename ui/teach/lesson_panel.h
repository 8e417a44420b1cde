#pragma once

#include "engine/lessons/lesson.h"
#include "ui/window/file_commands.h"

#include <QWidget>

class QBoxLayout;
class QLabel;
class QPushButton;
class QStackedWidget;

namespace edhoc::ui {

class ProseView;

/// The Markdown of the lessons that come with the program, in their order.
const std::vector<std::string>& builtInLessons();

/// The list of lessons, or one page of one; it sets the views to what the page talks about.
class LessonPanel : public QWidget {
    Q_OBJECT

public:
    LessonPanel(Document& document, CaptureDocument& capture, FileCommands& files);

    /// Whether it is Markdown with an `edhoc` block.
    static bool isLesson(const QString& path);

    // These throw InputError, and then change nothing.
    void openBuiltIn(std::size_t index);
    void openFile(const QString& path);

    /// For a picture of a page; it shows a question as answered.
    void skipTo(std::size_t page);

signals:
    /// A link such as `show:sizes` names a command of the window.
    void commandChosen(const QString& name);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QWidget* makeIndex();
    QWidget* makeReader();
    void start(lessons::Lesson lesson, std::optional<std::size_t> builtIn);
    void turnTo(std::size_t page);
    void advance();
    void answer(const QString& choice);
    void write();
    bool setStage(const lessons::Stage& stage);
    void follow(const QUrl& link);

    Document& document_;
    CaptureDocument& capture_;
    FileCommands& files_;
    lessons::Lesson lesson_;
    std::optional<std::size_t> builtIn_;
    std::size_t page_ = 0;
    std::map<std::size_t, QString> answers_;

    QStackedWidget* stack_;
    QLabel *lessonTitle_ = nullptr, *pageTitle_ = nullptr, *verdict_ = nullptr,
           *position_ = nullptr;
    ProseView *question_ = nullptr, *prose_ = nullptr;
    QWidget* choices_ = nullptr;
    QPushButton *back_ = nullptr, *next_ = nullptr;
};

} // namespace edhoc::ui
