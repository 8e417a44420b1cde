#include "ui/window/tools.h"

#include "ui/capture/capture_panel.h"
#include "ui/capture/diagnosis_view.h"
#include "ui/capture/key_dialog.h"
#include "ui/capture/place_dialog.h"
#include "ui/controls/binding.h"
#include "ui/controls/widgets.h"
#include "ui/lab/adversary_panel.h"
#include "ui/lab/discussion_dialog.h"
#include "ui/lab/run_headline.h"
#include "ui/lab/search_dialog.h"
#include "ui/live/live_panel.h"
#include "ui/teach/compare_dialog.h"
#include "ui/teach/presenter.h"
#include "ui/teach/size_dialog.h"

namespace edhoc::ui {

Tools::Tools(QWidget& window, Document& document, CaptureDocument& capture, FileCommands& files,
             const Actions& actions)
    : window_(window), document_(document), capture_(capture), files_(files), actions_(actions),
      sharing_(files, window) {
    connect(actions.addKeys, &QAction::triggered, this,
            [this] { bringUp(makeKeyDialog(capture_, document_.lens(), files_, &window_)); });
    connect(actions.search, &QAction::triggered, this, &Tools::showSearch);
    connect(actions.discuss, &QAction::triggered, this, &Tools::showDiscussion);
    connect(actions.compare, &QAction::triggered, this, &Tools::showComparison);
    connect(actions.sizes, &QAction::triggered, this, &Tools::showSizes);
    connect(actions.present, &QAction::triggered, this,
            [this] { present(talkOf(files_.exportable()), &window_); });
    connect(&document, &Document::placeChosen, this,
            [this](Step step) { showPlace(placeOfStep(step)); });
}

QWidget* Tools::makeHeadline() {
    QWidget* run = makeRunHeadline(document_);
    auto* diagnosis = new DiagnosisView(capture_, document_, actions_.addKeys, sharing_);
    QWidget* both = stacked(QBoxLayout::TopToBottom, {run, diagnosis}, nullptr);
    connect(diagnosis, &DiagnosisView::placeChosen, this, &Tools::showPlace);
    connect(this, &Tools::findingChosen, diagnosis, &DiagnosisView::showFinding);
    followLens(document_, both, [=, this] {
        run->setHidden(document_.trace().observed);
        diagnosis->setHidden(!document_.trace().observed);
    });
    return both;
}

QWidget* Tools::makeAdversaryPanel() {
    return ui::makeAdversaryPanel(document_, actions_, figureActions(View::Properties, this));
}

QWidget* Tools::makeCapturePanel() {
    auto* panel = new CapturePanel(capture_, document_, actions_.addKeys);
    connect(panel, &CapturePanel::placeChosen, this, &Tools::showPlace);
    connect(panel, &CapturePanel::findingChosen, this, &Tools::findingChosen);
    return panel;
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
    const QList<QAction*> forScenarios = named({"byHand", "search", "discuss", "inputs", "newSeed",
                                                "compare", "exportProperties", "copyProperties"});
    const QList<QAction*> forCaptures = named({"addKeys", "exportSecrets", "exportContexts"});
    const QList<QAction*> forOwnRuns = named({"exportCapture", "exportKeyLog"});
    auto* save = window_.findChild<QAction*>("save");
    followLens(document_, this, [=, this] {
        const bool observed = document_.trace().observed;
        save->setText(observed ? tr("&Save case…") : tr("&Save scenario…"));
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
        search_ = new SearchDialog(document_, files_, sharing_, &window_);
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
        discussion_ = new DiscussionDialog(document_, sharing_, &window_);
        connect(discussion_, &DiscussionDialog::scenarioChosen, this,
                [this](const Scenario& scenario) {
                    if (files_.open(scenario))
                        discussion_->hide();
                });
    }
    bringUp(discussion_);
}

void Tools::showComparison() {
    bringUp(new CompareDialog(document_, sharing_, &window_));
}

void Tools::showSizes() {
    if (sizes_ == nullptr)
        sizes_ = makeSizeDialog(document_, sharing_, &window_);
    bringUp(sizes_);
}

std::uint64_t Tools::placeOfStep(Step step) const {
    const analysis::SessionReport* session = capture_.state().session();
    const std::vector<Event>& events = document_.trace().events;
    if (session == nullptr)
        return 0;
    return step < events.size()
               ? session->exchange.messages.at(events[step].message.value()).place.number
               : session->traffic.at(step - events.size()).place.number;
}

void Tools::showPlace(std::uint64_t number) {
    if (number == 0)
        return;
    QWidget* dialog =
        makePlaceDialog(capture_.state(), number, document_.lens().hideSecrets, sharing_, &window_);
    connect(actions_.hideSecrets, &QAction::toggled, dialog, &QWidget::close);
    bringUp(dialog);
}

} // namespace edhoc::ui
