#include "ui/window/diagram_pane.h"

#include "ui/controls/widgets.h"
#include "ui/figure/diagram_list.h"
#include "ui/figure/figure_view.h"
#include "ui/theme/glyph.h"

#include <QAction>
#include <QApplication>
#include <QStackedWidget>
#include <QToolButton>

namespace edhoc::ui {

QWidget* makeDiagramPane(Document& document, Diagram diagram, const Actions& actions,
                         const QList<QAction*>& figureActions, QWidget* footer) {
    auto* view = new FigureView(document, diagram);
    auto* forms = new QStackedWidget;
    forms->addWidget(view);
    view->setContextMenuPolicy(Qt::ActionsContextMenu);
    auto* separator = new QAction(view);
    separator->setSeparator(true);
    view->addAction(actions.editFormula);
    view->addActions(figureActions);
    view->addActions({separator, actions.copy, actions.zoomIn, actions.zoomOut, actions.fit});

    QList<QWidget*> controls;
    const auto add = [&](QAction* action, Glyph glyph, const std::function<void()>& effect) {
        auto* button = new QToolButton;
        button->setObjectName(view->objectName() + '-' + action->objectName());
        button->setIcon(iconOf(glyph, &Theme::muted));
        button->setAutoRaise(true);
        followScale(button, [button] {
            button->setFixedSize(scaled(22), scaled(20));
            button->setIconSize({scaled(13), scaled(13)});
        });
        button->setToolTip(action->toolTip());
        button->setAccessibleName(action->text());
        // The View menu has them for the keyboard.
        button->setFocusPolicy(Qt::NoFocus);
        QObject::connect(button, &QToolButton::clicked, view, effect);
        controls << button;
        return button;
    };
    const auto addZoom = [&](QAction* action, Glyph glyph, const std::function<void()>& effect) {
        QToolButton* button = add(action, glyph, effect);
        QObject::connect(actions.asLists, &QAction::toggled, button, &QWidget::setDisabled);
        QObject::connect(action, &QAction::triggered, view, [=] {
            if (view->hasFocus() ||
                qobject_cast<FigureView*>(QApplication::focusWidget()) == nullptr)
                effect();
        });
    };
    addZoom(actions.zoomOut, Glyph::Dash, [view] { view->zoomBy(0.8); });
    addZoom(actions.zoomIn, Glyph::Plus, [view] { view->zoomBy(1.25); });
    addZoom(actions.fit, Glyph::Fit, [view] { view->fit(); });
    QToolButton* asList =
        add(actions.asLists, Glyph::List, [action = actions.asLists] { action->trigger(); });
    asList->setCheckable(true);
    QObject::connect(actions.asLists, &QAction::toggled, forms, [=, &document](bool on) {
        const bool focused = forms->currentWidget()->hasFocus();
        if (forms->count() == 1)
            forms->addWidget(makeDiagramList(document, diagram));
        forms->setCurrentIndex(on ? 1 : 0);
        asList->setChecked(on);
        if (focused)
            forms->currentWidget()->setFocus();
    });
    return pane(heading(titleOf(diagram)),
                footer != nullptr ? stacked(QBoxLayout::TopToBottom, {forms, footer}, forms)
                                  : forms,
                controls);
}

} // namespace edhoc::ui
