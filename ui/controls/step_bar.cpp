#include "ui/controls/step_bar.h"

#include "ui/controls/binding.h"
#include "ui/controls/widgets.h"
#include "ui/strings.h"
#include "ui/theme/glyph.h"

#include <QBoxLayout>
#include <QShortcut>
#include <QTimer>
#include <QToolButton>

namespace edhoc::ui {
namespace {

constexpr int playInterval = 1400;

void connectStepping(Document& document, const Actions& actions, QWidget* owner) {
    auto* timer = new QTimer(owner);
    timer->setObjectName("playTimer");
    timer->setInterval(playInterval);
    const auto setPlaying = [timer, play = actions.play](bool playing) {
        if (playing == timer->isActive())
            return;
        playing ? timer->start() : timer->stop();
        play->setIcon(iconOf(playing ? Glyph::Pause : Glyph::Play));
    };
    const auto moves = [&](QAction* action, Step (*target)(Step now)) {
        QObject::connect(action, &QAction::triggered, owner, [=, &document] {
            setPlaying(false);
            document.setStep(target(document.lens().step));
        });
        // The key of a disabled action would reach a control, and move the focus or change a box.
        auto* catcher = new QShortcut(action->shortcut(), qobject_cast<QWidget*>(action->parent()));
        catcher->setEnabled(false);
        QObject::connect(action, &QAction::enabledChanged, catcher,
                         [catcher](bool enabled) { catcher->setEnabled(!enabled); });
    };
    moves(actions.first, [](Step) { return Step{0}; });
    moves(actions.previous, [](Step now) { return now > 0 ? now - 1 : now; });
    moves(actions.next, [](Step now) { return now + 1; });
    moves(actions.last, [](Step) { return std::numeric_limits<Step>::max(); });

    QObject::connect(actions.play, &QAction::triggered, owner, [=, &document] {
        if (!timer->isActive() && document.lens().step == document.lastStep())
            document.setStep(0);
        setPlaying(!timer->isActive());
    });
    QObject::connect(timer, &QTimer::timeout, owner, [=, &document] {
        document.setStep(document.lens().step + 1);
        setPlaying(document.lens().step < document.lastStep());
    });
    QObject::connect(actions.play, &QAction::enabledChanged, owner, [=] { setPlaying(false); });
}

QString captionOf(const Lens& lens) {
    if (lens.trace->events.empty())
        return QObject::tr("Nothing has happened yet.");
    if (!lens.sees(lens.step))
        return QObject::tr("%1 does not see this step.").arg(lens.name(lens.seenBy.value()));
    const QString caption = qs(lens.trace->events[lens.step].caption);
    const bool faultFollows = lens.step + 1 == lens.trace->events.size() &&
                              std::ranges::count(lens.trace->traffic, ProtectedRecord::Fate::Faulty,
                                                 &ProtectedRecord::fate) > 0;
    return faultFollows ? QObject::tr("%1 The fault comes after that, in OSCORE.").arg(caption)
                        : caption;
}

} // namespace

QWidget* makeStepBar(Document& document, const Actions& actions) {
    auto* bar = new QWidget;
    bar->setBackgroundRole(QPalette::Base);
    bar->setAutoFillBackground(true);
    auto* layout = new QHBoxLayout(bar);
    layout->setContentsMargins(6, 0, 10, 0);
    layout->setSpacing(0);
    for (QAction* action :
         {actions.first, actions.previous, actions.play, actions.next, actions.last})
        layout->addWidget(buttonFor(action));
    connectStepping(document, actions, bar);

    QLabel* position = plainLabel("", TextStyle::Strong);
    position->setObjectName("position");
    followScale(bar, [=] {
        bar->setFixedHeight(scaled(36));
        position->setFixedWidth(position->fontMetrics().horizontalAdvance(
            QObject::tr("Step %1 of %2").arg(888).arg(88)));
    });
    QLabel* caption = plainLabel();
    caption->setObjectName("caption");
    caption->setWordWrap(true);
    caption->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    QLabel* departure = plainLabel("", TextStyle::Strong, &Theme::danger);
    departure->setObjectName("departure");
    departure->setContentsMargins(8, 3, 8, 3);
    departure->setFrameShape(QFrame::Box);
    departure->setMargin(3);
    layout->addSpacing(8);
    layout->addWidget(position);
    layout->addWidget(caption, 1);
    layout->addWidget(departure, 0, Qt::AlignVCenter);

    followLens(document, bar, [=, &document] {
        const Lens& lens = document.lens();
        const std::size_t count = lens.trace->events.size();
        position->setText(
            QObject::tr("Step %1 of %2").arg(std::min(lens.step + 1, count)).arg(count));
        caption->setText(captionOf(lens));
        caption->setToolTip(tooltip(caption->text()));
        departure->setVisible(!lens.trace->departures.empty());
        departure->setText(document.settings().blunder ? QObject::tr("Faulty implementation")
                           : document.settings().weakenings.empty()
                               ? QObject::tr("Changed protocol")
                               : QObject::tr("Weakened protocol"));
        departure->setToolTip(tooltip(qs(join(lens.trace->departures, "\n"))));
        // A lesson disables the bar on a page that is about one moment.
        const bool usable = bar->isEnabled();
        actions.play->setEnabled(usable);
        for (QAction* action : {actions.first, actions.previous})
            action->setEnabled(usable && lens.step > 0);
        for (QAction* action : {actions.next, actions.last})
            action->setEnabled(usable && lens.step < document.lastStep());
    });
    return stacked(QBoxLayout::TopToBottom, {bar, divider()}, bar);
}

} // namespace edhoc::ui
