#include "ui/window/panes.h"

#include "ui/controls/binding.h"
#include "ui/controls/step_bar.h"
#include "ui/controls/widgets.h"
#include "ui/inspector/inspector.h"
#include "ui/teach/size_dialog.h"
#include "ui/values/values_view.h"
#include "ui/window/diagram_pane.h"
#include "ui/window/headline_slot.h"

#include <QEvent>
#include <QSplitter>

namespace edhoc::ui {
namespace {

using lessons::Pane;

/// In less width the table of values gives way. In less height, the key schedule and the inspector
/// take turns.
constexpr int widthForValues = 900;
constexpr int heightForBoth = 420;

/// The shares are those of a window of 1280 by 720, and hold when it grows.
QSplitter* split(const char* name, Qt::Orientation orientation, QWidget* first, int firstShare,
                 QWidget* second, int secondShare) {
    auto* splitter = new QSplitter(orientation);
    splitter->setObjectName(name);
    splitter->setChildrenCollapsible(false);
    splitter->addWidget(first);
    splitter->addWidget(second);
    splitter->setSizes({10 * firstShare, 10 * secondShare});
    return splitter;
}

QWidget* makeValuesPane(Document& document, const Actions& actions) {
    auto* values = new ValuesView(document);
    values->setContextMenuPolicy(Qt::ActionsContextMenu);
    values->addActions({actions.editFormula, actions.copy});
    QWidget* table = stacked(QBoxLayout::TopToBottom, {values}, values);
    table->setContentsMargins(7, 0, 0, 0);
    return pane(heading(QObject::tr("Values")), table);
}

} // namespace

Panes::Panes(Document& document, const Actions& actions, Tools& tools, QWidget* footer)
    : document_(document), headline_(new HeadlineSlot(tools.makeHeadline())),
      steps_(makeStepBar(document, actions)), inspector_(new Inspector(document, actions)) {
    addPart(Sequence,
            makeDiagramPane(document, Diagram::Sequence, actions,
                            tools.figureActions(View::Sequence, this), footer),
            "showSequence", tr("&Message sequence"));
    addPart(Schedule,
            makeDiagramPane(document, Diagram::KeySchedule, actions,
                            tools.figureActions(View::KeySchedule, this)),
            "showSchedule", tr("&Key schedule"));
    addPart(Details, inspector_, "showInspector", tr("&Inspector"));
    addPart(Values, makeValuesPane(document, actions), "showValues", tr("&Values"));
    // The sequence is the last to give way.
    parts_[Sequence].widget->setMinimumWidth(325);
    details_ = split("details", Qt::Horizontal, inspector_, 335, parts_[Values].widget, 335);
    keys_ = split("keys", Qt::Vertical, parts_[Schedule].widget, 385, details_, 215);
    diagrams_ = split("diagrams", Qt::Horizontal, parts_[Sequence].widget, 384, keys_, 666);
    diagrams_->installEventFilter(this);
    editing_ = new QSplitter(Qt::Vertical);
    editing_->setChildrenCollapsible(false);
    editing_->addWidget(diagrams_);

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(headline_);
    layout->addWidget(steps_);
    layout->addWidget(editing_, 1);
    QWidget* chart = makeSizeView(document);
    chart->setObjectName("lessonSizes");
    chart->setContextMenuPolicy(Qt::ActionsContextMenu);
    chart->addActions(tools.figureActions(View::Sizes, this));
    sizes_ = pane(heading(tr("Size chart")), chart);
    sizes_->hide();
    layout->addWidget(sizes_, 1);
    connect(&document, &Document::lensChanged, this, &Panes::arrange);
}

void Panes::addPart(Part part, QWidget* widget, const char* name, const QString& title) {
    auto* toggle = new QAction(title, this);
    toggle->setObjectName(name);
    toggle->setCheckable(true);
    toggle->setChecked(true);
    toggle->setShortcut(QKeySequence(QString("Ctrl+%1").arg(part + 1)));
    widget->setMinimumSize(140, 90);
    parts_[part] = {widget, toggle};
    connect(toggle, &QAction::triggered, this, [this, part](bool on) {
        parts_[part].chosen = on;
        arrange();
    });
}

void Panes::addEditor(QWidget* editor) {
    editor->setMinimumHeight(120);
    editing_->addWidget(editor);
    editing_->setSizes({6250, 3750});
}

QList<QAction*> Panes::toggles() const {
    QList<QAction*> all;
    for (const Slot& part : parts_)
        all << part.toggle;
    return all;
}

void Panes::showOnly(const std::vector<Pane>& panes) {
    const bool wasWhole = std::exchange(only_, panes).empty();
    if (wasWhole && !panes.empty())
        usualSplit_ = diagrams_->saveState();
    for (Slot& part : parts_)
        part.chosen.reset();
    editing_->setHidden(contains(panes, Pane::Sizes));
    sizes_->setVisible(contains(panes, Pane::Sizes));
    headline_->setVisible(panes.empty() || contains(panes, Pane::Headline));
    steps_->setEnabled(panes.empty() || contains(panes, Pane::Sequence));
    steps_->setVisible(steps_->isEnabled());
    inspector_->dedicateTo(contains(panes, Pane::Bytes)       ? std::optional(Inspector::Fields)
                           : contains(panes, Pane::Inspector) ? std::optional(Inspector::About)
                                                              : std::nullopt);
    arrange();
    if (!panes.empty())
        diagrams_->setSizes(contains(panes, Pane::Bytes) ? QList{4300, 5700} : QList{4700, 5300});
    else if (!wasWhole)
        diagrams_->restoreState(usualSplit_);
}

bool Panes::suitsTask(Part part) const {
    if (!only_.empty()) {
        constexpr std::array forms{
            std::pair(Pane::Arrows, Pane::Sequence), std::pair(Pane::Schedule, Pane::Schedule),
            std::pair(Pane::Bytes, Pane::Inspector), std::pair(Pane::Values, Pane::Values)};
        return contains(only_, forms.at(part).first) || contains(only_, forms.at(part).second);
    }
    if (part == Sequence || !isVisible())
        return true;
    const bool editing = editing_->count() > 1 && !editing_->widget(1)->isHidden();
    const bool low = diagrams_->height() < heightForBoth ||
                     (editing && diagrams_->height() < scaled(heightForBoth));
    const Selection& selection = document_.lens().selection;
    // An attack on an edit is best seen in the graph, and the side panel has the verdict's reason.
    const bool inspecting =
        selection.message || selection.event || (selection.property && !editing);
    if (part == Values)
        return !low && width() >= scaled(widthForValues);
    return !low || inspecting == (part == Details);
}

void Panes::arrange() {
    std::array<bool, 4> shown{};
    for (const Part part : {Sequence, Schedule, Details, Values})
        shown.at(part) = parts_[part].chosen.value_or(suitsTask(part));
    if (!contains(shown, true))
        shown[Sequence] = true;
    const auto show = [](QWidget* widget, bool on) {
        if (widget->isHidden() == on)
            widget->setVisible(on);
    };
    for (const Part part : {Sequence, Schedule, Details, Values}) {
        show(parts_[part].widget, shown.at(part));
        parts_[part].toggle->setChecked(shown.at(part));
    }
    show(details_, shown[Details] || shown[Values]);
    show(keys_, shown[Schedule] || shown[Details] || shown[Values]);
}

void Panes::resizeEvent(QResizeEvent* /*event*/) {
    headline_->setLimit(height() * 2 / 5);
}

void Panes::showEvent(QShowEvent* /*event*/) {
    arrange();
}

bool Panes::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize)
        arrange();
    return false;
}

} // namespace edhoc::ui
