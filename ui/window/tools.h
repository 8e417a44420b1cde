#pragma once

#include "ui/controls/actions.h"
#include "ui/share/sharing.h"
#include "ui/window/file_commands.h"

namespace edhoc::ui {

class DiscussionDialog;
class LivePanel;
class SearchDialog;

/// The panels, dialogs and commands for captures, live peers, attacks and talks. The window
/// decides where they stand.
class Tools : public QObject {
    Q_OBJECT

public:
    Tools(QWidget& window, Document& document, CaptureDocument& capture, FileCommands& files,
          const Actions& actions);

    /// What stands above the diagrams.
    QWidget* makeHeadline();
    QWidget* makeAdversaryPanel();
    QWidget* makeCapturePanel();
    /// Made on the first call; the caller gives it a parent.
    LivePanel* livePanel();
    /// Keeps the commands enabled that suit a scenario, or a capture. The menus must be complete.
    void followMode();

    // file_menu.cpp
    void fillFileMenu(QMenu* file);
    void fillEditMenu(QMenu* edit);
    /// For the figure's context menu.
    QList<QAction*> figureActions(View view, QObject* owner);

signals:
    void findingChosen(std::size_t index);

private:
    void addExports(QMenu* file);
    void showSearch();
    void showDiscussion();
    void showComparison();
    void showSizes();
    void showPlace(std::uint64_t number);
    [[nodiscard]] std::uint64_t placeOfStep(Step step) const;

    QWidget& window_;
    Document& document_;
    CaptureDocument& capture_;
    FileCommands& files_;
    const Actions& actions_;
    Sharing sharing_;
    // Made on first use, which keeps them out of start-up and out of every toggle.
    SearchDialog* search_ = nullptr;
    DiscussionDialog* discussion_ = nullptr;
    QWidget* sizes_ = nullptr;
    LivePanel* live_ = nullptr;
};

} // namespace edhoc::ui
