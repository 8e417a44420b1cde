#include "ui/lab/adversary_panel.h"

#include "ui/controls/binding.h"
#include "ui/controls/widgets.h"
#include "ui/lab/attack_gallery.h"
#include "ui/lab/verdict_list.h"
#include "ui/strings.h"

#include <QCheckBox>
#include <QComboBox>
#include <QGridLayout>
#include <QMenu>
#include <QPushButton>

namespace edhoc::ui {
namespace {

Toggle revealToggle(RevealedKey key, const QString& label, const QString& hint) {
    return {label, hint, [key](const Settings& settings) { return settings.reveals.contains(key); },
            [key](Settings& settings, bool on) {
                if (on)
                    settings.reveals.emplace(key, Timing::Late);
                else
                    settings.reveals.erase(key);
            }};
}

void addReveal(QGridLayout& grid, Document& document, RevealedKey key, const QString& whose) {
    const QString name = qs(nameOf(key));
    const Toggle revealed = revealToggle(key, name, qs(infoOf(valueOf(key)).explanation));
    const auto timing = [key](Timing when, const QString& label, const QString& hint) {
        return Option{label, hint,
                      [=](const Settings& settings) {
                          return (settings.reveals.contains(key) ? settings.reveals.at(key)
                                                                 : Timing::Late) == when;
                      },
                      [=](Settings& settings) { settings.reveals[key] = when; }};
    };
    QComboBox* when = boundComboBox(
        document, qPrintable("timing" + name), QObject::tr("When %1 leaks").arg(name),
        {timing(Timing::Late, QObject::tr("late"),
                QObject::tr("Once the session that uses it has completed")),
         timing(Timing::Early, QObject::tr("early"), QObject::tr("As soon as it exists"))});
    when->setFont(fontOf(TextStyle::Small));
    onThemeChange(when, [when] { when->setFixedHeight(scaled(20)); });
    when->setFixedHeight(scaled(20));
    QCheckBox* box = boundCheckBox(document, "reveal" + name, revealed);
    box->setAccessibleName(QObject::tr("Reveal %1").arg(name));
    followScenario(document, when, [=, &document] {
        when->setEnabled(revealed.isOn(document.settings()));
        if (!when->isEnabled())
            when->setToolTip(tooltip(QObject::tr("Reveal %1 first").arg(name)));
    });
    const int row = grid.rowCount();
    grid.addWidget(box, row, 0);
    grid.addWidget(plainLabel(whose, TextStyle::Small, &Theme::muted), row, 1);
    grid.addWidget(when, row, 2);
}

} // namespace

QWidget* variationsButton(Document& document) {
    auto* button = new QPushButton;
    button->setObjectName("variations");
    button->setToolTip(tooltip(QObject::tr("More remedies, and weakenings of the protocol")));
    auto* menu = new QMenu(button);
    menu->setToolTipsVisible(true);
    const auto add = [&](auto member, auto value, const QString& label, const QString& hint) {
        menu->addAction(
            boundAction(document, qs(nameOf(value)), toggleFor(member, value, label, hint), menu));
    };
    add(&Settings::remedies, Remedy::OwnIdentity, QObject::tr("Remedy: refuse the own identity"),
        QObject::tr("No device accepts itself as its peer, in either role"));
    add(&Settings::remedies, Remedy::IdentityInMessage1,
        QObject::tr("Remedy: identity in message_1"),
        QObject::tr("The Responder knows its peer from the start, and so does every listener"));
    menu->addSeparator();
    add(&Settings::weakenings, Weakening::SuiteOrder,
        QObject::tr("Weaken: ignore the order of suites"),
        QObject::tr(
            "The Responder accepts a suite although it supports one that the Initiator prefers"));
    add(&Settings::weakenings, Weakening::PeerProof,
        QObject::tr("Weaken: skip signatures and MACs"),
        QObject::tr("Neither party checks Signature_or_MAC_x"));
    add(&Settings::weakenings, Weakening::PI,
        QObject::tr("Weaken: leave P_I out of the session key"),
        QObject::tr("G_IY keys MAC_3 and nothing else"));
    button->setMenu(menu);
    followScenario(document, button, [=] {
        const auto count = std::ranges::count_if(menu->actions(), &QAction::isChecked);
        button->setText(count == 0 ? QObject::tr("Variants")
                                   : QObject::tr("Variants (%1)").arg(count));
    });
    return button;
}

QWidget* intendedPeerBox(Document& document) {
    return boundCheckBox(
        document, "intendedPeer",
        toggleFor(&Settings::remedies, Remedy::IntendedPeer,
                  QObject::tr("Remedy: check intended peer"),
                  QObject::tr("The Initiator accepts only the device that it meant to reach")));
}

QWidget* makeAdversaryPanel(Document& document, const Actions& actions,
                            const QList<QAction*>& forVerdicts) {
    auto* panel = new QWidget;

    auto* layout = new QVBoxLayout(panel);
    layout->setContentsMargins(10, 9, 10, 6);
    layout->setSpacing(4);
    layout->addWidget(heading(QObject::tr("Adversary")));
    layout->addWidget(makeAttackGallery(document));
    layout->addWidget(intendedPeerBox(document));
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(variationsButton(document));
    buttons->addWidget(pushButtonFor(actions.byHand));
    layout->addLayout(buttons);

    layout->addSpacing(5);
    layout->addWidget(heading(QObject::tr("Reveal keys")));
    auto* reveals = new QGridLayout;
    reveals->setVerticalSpacing(2);
    reveals->setColumnStretch(1, 1);
    addReveal(*reveals, document, RevealedKey::X, QObject::tr("I, ephemeral"));
    addReveal(*reveals, document, RevealedKey::Y, QObject::tr("R, ephemeral"));
    addReveal(*reveals, document, RevealedKey::SK_I, QObject::tr("Phone's key"));
    addReveal(*reveals, document, RevealedKey::SK_R, QObject::tr("Lock's key"));
    // It has no timing: there is no such key before the session completes.
    reveals->addWidget(
        boundCheckBox(document, "revealSessionKey",
                      revealToggle(RevealedKey::SessionKey, QObject::tr("Session key"),
                                   QObject::tr("The result of each handshake leaks, as soon as a "
                                               "party has it"))),
        reveals->rowCount(), 0, 1, 3);
    layout->addLayout(reveals);
    QLabel* camera = plainLabel(QObject::tr("This attack also takes Camera's key."),
                                TextStyle::Small, &Theme::danger);
    camera->setObjectName("cameraKey");
    layout->addWidget(camera);
    followScenario(document, camera, [camera, &document] {
        camera->setVisible(document.settings().attack == Attack::SubstitutePeer &&
                           !document.scenario().moves);
    });

    layout->addSpacing(5);
    layout->addWidget(heading(QObject::tr("Properties")));
    QWidget* verdicts = makeVerdictList(document);
    verdicts->setContextMenuPolicy(Qt::ActionsContextMenu);
    verdicts->addActions(forVerdicts);
    layout->addWidget(verdicts, 1);
    return panel;
}

} // namespace edhoc::ui
