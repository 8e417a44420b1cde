#include "ui/controls/view_bar.h"

#include "ui/controls/binding.h"
#include "ui/controls/widgets.h"
#include "ui/strings.h"

#include <QCheckBox>
#include <QComboBox>
#include <QToolButton>

namespace edhoc::ui {
namespace {

QComboBox* seenByBox(Document& document) {
    auto* box = new QComboBox;
    box->setObjectName("seenBy");
    box->setAccessibleName(QObject::tr("Seen by"));
    box->addItems({QObject::tr("Everyone"), QObject::tr("Initiator"), QObject::tr("Responder"),
                   QObject::tr("Adversary")});
    box->setToolTip(tooltip(QObject::tr("Show only what one of them knows at this step")));
    QObject::connect(box, &QComboBox::currentIndexChanged, box, [&document](int row) {
        document.setSeenBy(row > 0 ? std::optional(static_cast<Holder>(row - 1)) : std::nullopt);
    });
    followLens(document, box, [box, &document] {
        const QSignalBlocker blocker(box);
        const std::optional<Holder> holder = document.lens().seenBy;
        box->setCurrentIndex(holder ? static_cast<int>(*holder) + 1 : 0);
    });
    return box;
}

} // namespace

QWidget* makeViewBar(Document& document, const Actions& actions) {
    auto* bar = new QWidget;
    auto* layout = new QHBoxLayout(bar);
    layout->setContentsMargins(0, 3, 8, 4);
    layout->setSpacing(5);
    QComboBox* onlooker = seenByBox(document);
    QLabel* title = plainLabel(onlooker->accessibleName(), TextStyle::Body, &Theme::muted);
    title->setBuddy(onlooker);
    layout->addWidget(title);
    layout->addWidget(onlooker);
    layout->addSpacing(4);

    auto* hide = new QCheckBox(actions.hideSecrets->text());
    hide->setObjectName("hideSecretsBox");
    hide->setToolTip(actions.hideSecrets->toolTip());
    QObject::connect(hide, &QCheckBox::toggled, actions.hideSecrets, &QAction::setChecked);
    QObject::connect(actions.hideSecrets, &QAction::toggled, hide, &QCheckBox::setChecked);
    layout->addWidget(hide);
    layout->addWidget(divider(Qt::Vertical));
    for (QAction* action : {actions.search, actions.compare, actions.present})
        layout->addWidget(buttonFor(action, Qt::ToolButtonTextBesideIcon));
    return bar;
}

} // namespace edhoc::ui
