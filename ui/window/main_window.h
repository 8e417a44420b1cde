#pragma once

#include "engine/lessons/lesson.h"
#include "ui/editor/proposal.h"
#include "ui/window/tools.h"

#include <QMainWindow>

namespace edhoc::ui {

class EditorPane;
class GlossaryDialog;
class HandPanel;
class InputsDialog;
class LessonPanel;
class Panes;
class SidePanel;
enum class LiveMode;

class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    /// The document must outlive the window.
    explicit MainWindow(Document& document,
                        std::shared_ptr<Prompts> prompts = std::make_shared<Prompts>(),
                        Preferences preferences = Preferences());
    ~MainWindow() override;

    CaptureDocument& capture() { return capture_; }
    Proposal& proposal() { return proposal_; }
    FileCommands& files() { return files_; }
    Preferences& preferences() { return preferences_; }
    /// Brings the lessons' tab to the front.
    LessonPanel& showLessons();
    /// With the user's definition, or else with an empty one that extends the protocol shown.
    EditorPane& showEditor();
    /// Opens a lesson, a definition, a scenario, a capture, a log or keys, whichever it is.
    /// Of several files, one is the capture or log and the others are its keys.
    void openAny(const QStringList& paths);
    /// Gives the window a size that suits its screen; a remembered size is only cut down to it.
    void fitScreen(bool remembered);

protected:
    void closeEvent(QCloseEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void followMode();
    /// What the lesson in front wants shown; the whole window if there is none.
    [[nodiscard]] const lessons::Stage& lessonStage() const;
    void followLesson();
    void connectActions();
    void connectEditor();
    /// It speaks of the first handshake, and so goes when another task begins.
    void hideWelcome();
    void showInputs();
    void showLive(LiveMode mode);
    void showGlossary();

    // menus.cpp
    void addFileMenu();
    void addExamples(QMenu* file);
    void addEditMenu();
    void addViewMenu();
    void addOtherMenus();

    Document& document_;
    Preferences preferences_;
    CaptureDocument capture_;
    Proposal proposal_;
    Actions actions_;
    FileCommands files_;
    Tools tools_;
    HandPanel* hand_;
    Panes* panes_ = nullptr;
    SidePanel* side_ = nullptr;
    QWidget* protocolBar_ = nullptr;
    // Made on first use, which keeps them out of start-up and out of every toggle.
    EditorPane* editor_ = nullptr;
    InputsDialog* inputs_ = nullptr;
    GlossaryDialog* glossary_ = nullptr;
    LessonPanel* lessons_ = nullptr;
};

} // namespace edhoc::ui
