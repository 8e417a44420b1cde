#pragma once

#include "ui/controls/actions.h"
#include "ui/window/file_commands.h"

#include <QMainWindow>

namespace edhoc::ui {

class DiscussionDialog;
class HandPanel;
class InputsDialog;
class SearchDialog;

class MainWindow : public QMainWindow {
    Q_OBJECT
public:
    /// The document must outlive the window.
    explicit MainWindow(Document& document,
                        std::shared_ptr<Prompts> prompts = std::make_shared<Prompts>());

    CaptureDocument& capture() { return capture_; }

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QWidget* makeViews();
    void addFileMenu();
    void addMenus();
    void followMode(QWidget* adversary, QWidget* sessions);
    void connectActions();
    void showInputs();
    void showSearch();
    void showDiscussion();

    Document& document_;
    CaptureDocument capture_;
    Actions actions_;
    FileCommands files_;
    HandPanel* hand_;
    // Made on first use, which keeps them out of start-up and out of every toggle.
    InputsDialog* inputs_ = nullptr;
    SearchDialog* search_ = nullptr;
    DiscussionDialog* discussion_ = nullptr;
};

} // namespace edhoc::ui
