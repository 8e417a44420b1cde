#include "ui/window/tools.h"

#include "ui/capture/capture_panel.h"
#include "ui/controls/binding.h"
#include "ui/controls/widgets.h"
#include "ui/lab/adversary_panel.h"
#include "ui/lab/discussion_dialog.h"
#include "ui/lab/search_dialog.h"
#include "ui/live/live_panel.h"
#include "ui/teach/compare_dialog.h"
#include "ui/teach/presenter.h"
#include "ui/teach/size_dialog.h"

#include <QScreen>

namespace edhoc::ui {

Tools::Tools(QWidget& window, Document& document, CaptureDocument& capture, FileCommands& files,
             const Actions& actions)
    : window_(window), document_(document), capture_(capture), files_(files), actions_(actions) {
    connect(actions.addKeys, &QAction::triggered, this, [this] { files_.chooseKeys(); });
    connect(actions.search, &QAction::triggered, this, &Tools::showSearch);
    connect(actions.discuss, &QAction::triggered, this, &Tools::showDiscussion);
    connect(actions.compare, &QAction::triggered, this, &Tools::showComparison);
    connect(actions.sizes, &QAction::triggered, this, &Tools::showSizes);
    connect(actions.present, &QAction::triggered, this, &Tools::present);
}

QWidget* Tools::makeHeadline() {
    auto* headline = new QWidget;
    headline->hide();
    return headline;
}

QWidget* Tools::makeAdversaryPanel() {
    return ui::makeAdversaryPanel(document_, actions_);
}

QWidget* Tools::makeCapturePanel() {
    return new CapturePanel(capture_, document_, actions_.addKeys);
}

LivePanel* Tools::livePanel() {
    if (live_ == nullptr)
        live_ = new LivePanel(document_, capture_, files_);
    return live_;
}

void Tools::followMode() {
    const auto named = [this](const QStringList& names) {
        QList<QAction*> actions;
        for (const QString& name : names)
            actions << window_.findChild<QAction*>(name);
        return actions;
    };
    const QList<QAction*> forScenarios =
        named({"byHand", "search", "discuss", "inputs", "newSeed", "save", "compare",
               "exportProperties", "copyProperties"});
    const QList<QAction*> forCaptures = named({"addKeys", "exportSecrets", "exportContexts"});
    const QList<QAction*> forOwnRuns = named({"exportCapture", "exportKeyLog"});
    followLens(document_, this, [=, this] {
        const bool observed = document_.trace().observed;
        for (QAction* action : forScenarios + forCaptures)
            action->setEnabled(forCaptures.contains(action) == observed);
        for (QAction* action : forOwnRuns)
            action->setEnabled(!observed || capture_.state().recordings);
        if (!observed)
            return;
        actions_.byHand->setChecked(false);
        for (QWidget* dialog : std::initializer_list<QWidget*>{search_, discussion_})
            if (dialog != nullptr)
                dialog->hide();
    });
}

void Tools::showSearch() {
    if (search_ == nullptr) {
        search_ = new SearchDialog(&window_);
        connect(search_, &SearchDialog::violationChosen, this,
                [this](const Scenario& scenario, Property property) {
                    if (files_.open(scenario)) {
                        document_.select({.property = property});
                        search_->hide();
                    }
                });
    }
    search_->search(document_.settings());
    bringUp(search_);
}

void Tools::showDiscussion() {
    if (discussion_ == nullptr) {
        discussion_ = new DiscussionDialog(document_, &window_);
        connect(discussion_, &DiscussionDialog::scenarioChosen, this,
                [this](const Scenario& scenario) {
                    if (files_.open(scenario))
                        discussion_->hide();
                });
    }
    bringUp(discussion_);
}

void Tools::showComparison() {
    bringUp(new CompareDialog(document_, &window_));
}

void Tools::showSizes() {
    if (sizes_ == nullptr)
        sizes_ = makeSizeDialog(document_, window_.findChild<QAction*>("exportSizes"), &window_);
    bringUp(sizes_);
}

void Tools::present() {
    auto* presenter = new Presenter(document_.lens(), &window_);
    presenter->setGeometry(window_.screen()->geometry());
    presenter->showFullScreen();
    presenter->activateWindow();
}

} // namespace edhoc::ui
