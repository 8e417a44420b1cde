#include "ui/share/sharing.h"

#include "ui/controls/widgets.h"
#include "ui/teach/presenter.h"

#include <QApplication>
#include <QClipboard>
#include <QMenu>
#include <QPushButton>

namespace edhoc::ui {

void Sharing::copy(const Exhibit& exhibit) const {
    QApplication::clipboard()->setMimeData(clipboardData(exhibit, choice_.look));
}

void Sharing::chooseAndCopy(const std::vector<Exhibit>& exhibits, QWidget* parent) const {
    if (exhibits.size() == 1)
        return copy(exhibits.front());
    auto* menu = new QMenu(parent);
    menu->setObjectName("copyWhich");
    menu->setAttribute(Qt::WA_DeleteOnClose);
    for (const Exhibit& exhibit : exhibits)
        menu->addAction(exhibit.title, menu, [this, exhibit] { copy(exhibit); });
    const QWidget* near = parent->focusWidget() != nullptr ? parent->focusWidget() : parent;
    menu->popup(near->inherits("QAbstractButton") ? near->mapToGlobal(near->rect().bottomLeft())
                                                  : near->mapToGlobal(near->rect().center()));
    menu->setActiveAction(menu->actions().front());
}

void Sharing::chooseAndExport(std::vector<Exhibit> exhibits, QWidget* parent) {
    (new ExportDialog(std::move(exhibits), choice_, files_, parent != nullptr ? parent : &window_))
        ->open();
}

QList<QAction*> Sharing::actionsFor(const Supply& supply, QObject* owner) {
    using Use = std::function<void(const std::vector<Exhibit>&, QWidget*)>;
    const auto make = [&](const char* name, const QString& text, const Use& use) {
        auto* action = new QAction(text, owner);
        action->setObjectName(name);
        QObject::connect(action, &QAction::triggered, owner, [=, this] {
            const auto* widget = qobject_cast<QWidget*>(owner);
            if (const std::vector<Exhibit> exhibits = supply(); !exhibits.empty())
                use(exhibits, widget != nullptr ? widget->window() : &window_);
        });
        return action;
    };
    return {make("copyFigure", QObject::tr("Copy figure"),
                 [this](const auto& exhibits, QWidget* at) { chooseAndCopy(exhibits, at); }),
            make("exportFigure", QObject::tr("Export…"),
                 [this](const auto& exhibits, QWidget* at) { chooseAndExport(exhibits, at); }),
            make("presentFigure", QObject::tr("Present figure"),
                 [](const auto& exhibits, QWidget* at) { present(talkOf(exhibits), at); })};
}

QWidget* Sharing::buttonsFor(const Supply& supply, QWidget& dialog) {
    const QList<QAction*> actions = actionsFor(supply, &dialog);
    const QList<QKeySequence> keys{Qt::CTRL | Qt::SHIFT | Qt::Key_C, Qt::CTRL | Qt::Key_E,
                                   Qt::Key_F11};
    const QStringList titles{QObject::tr("Copy"), QObject::tr("Export…"), QObject::tr("Present")};
    QList<QWidget*> buttons;
    for (qsizetype i = 0; i < actions.size(); ++i) {
        actions[i]->setShortcut(keys[i]);
        actions[i]->setToolTip(keys[i].toString(QKeySequence::NativeText));
        QPushButton* button = pushButtonFor(actions[i]);
        button->setText(titles[i]);
        button->setAutoDefault(false);
        buttons << button;
    }
    dialog.addActions(actions);
    dialog.setContextMenuPolicy(Qt::ActionsContextMenu);
    QWidget* row = stacked(QBoxLayout::LeftToRight, buttons, nullptr);
    row->layout()->setSpacing(4);
    return row;
}

} // namespace edhoc::ui
