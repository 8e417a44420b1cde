#pragma once

#include "engine/lessons/lesson_reader.h"
#include "ui/teach/question_box.h"
#include "ui/window/file_commands.h"

class QStackedWidget;

namespace edhoc::ui {

class LessonPage;

/// The list of lessons, or one page of one; it sets the views to what the page talks about.
class LessonPanel : public QWidget {
    Q_OBJECT

public:
    LessonPanel(Document& document, CaptureDocument& capture, FileCommands& files,
                Preferences& preferences);

    /// Whether it is Markdown with an `edhoc` block.
    static bool isLesson(const QString& path);

    // These throw InputError, and then change nothing.
    void openBuiltIn(std::size_t index);
    void openFile(const QString& path);

    /// For a picture of a page; it shows a question as answered.
    void skipTo(std::size_t page);

    /// What the window should show beside the panel.
    [[nodiscard]] const lessons::Stage& stage() const { return stage_; }
    /// Whether the change of the document that is under way is the lesson's own.
    [[nodiscard]] bool isStaging() const { return staging_; }

signals:
    void staged();
    /// A link such as `show:sizes` names a command of the window.
    void commandChosen(const QString& name);

private:
    void showList();
    void start(std::unique_ptr<lessons::LessonReader> lesson, std::optional<std::size_t> builtIn);
    [[nodiscard]] lessons::Stage stageOf(std::size_t page) const;
    [[nodiscard]] bool hasNextLesson() const;
    /// Runs the page, which takes a moment if it searches. False after an error has been shown.
    bool prepare(std::size_t page);
    void turnTo(std::size_t page);
    void advance();
    void showTrial(std::size_t trial);
    void write();
    bool setStage(const lessons::Stage& stage);
    [[nodiscard]] bool showsStage() const;
    void follow(const QUrl& link);

    Document& document_;
    CaptureDocument& capture_;
    FileCommands& files_;
    Preferences& preferences_;
    std::unique_ptr<lessons::LessonReader> lesson_;
    std::optional<std::size_t> builtIn_;
    std::size_t page_ = 0;
    std::map<std::size_t, Picks> answers_;
    lessons::Stage stage_;
    /// Of a stage that is a capture, to tell it from one that the user opens.
    std::weak_ptr<const analysis::Analysis> analysis_;
    bool staging_ = false;

    QStackedWidget* stack_;
    LessonPage* reader_;
};

} // namespace edhoc::ui
