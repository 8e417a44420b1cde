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
    const Toggle revealed = revealToggle(key, name, {});
    const auto timing = [key](Timing when, const QString& label, const QString& hint) {
        return Option{label, hint,
                      [=](const Settings& settings) {
                          return timingOf(settings.reveals, key).value_or(Timing::Late) == when;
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
    QLabel* owner = plainLabel(whose, TextStyle::Small, &Theme::muted);
    const int row = grid.rowCount();
    grid.addWidget(box, row, 0);
    grid.addWidget(owner, row, 1);
    grid.addWidget(when, row, 2);
    followScenario(document, when, [=, &document] {
        for (QWidget* part : std::initializer_list<QWidget*>{box, owner, when})
            part->setVisible(has(document.settings(), key));
        // What X and Y are depends on the suite.
        if (box->isEnabled())
            box->setToolTip(tooltip(qs(document.trace().info(valueOf(key)).explanation)));
        when->setEnabled(revealed.isOn(document.settings()));
        if (!when->isEnabled())
            when->setToolTip(tooltip(QObject::tr("Reveal %1 first").arg(name)));
    });
}

/// Says of each chosen reveal that finds no key to leak why that is.
QString idleRevealsIn(const Document& document) {
    const Trace& trace = document.trace();
    QStringList notes;
    for (const auto& [key, timing] : document.settings().reveals) {
        const bool isEphemeral = key == RevealedKey::X || key == RevealedKey::Y;
        const Value value = isEphemeral ? valueOf(key) : trace.definition().sessionKey();
        const auto has = [value](const Session& session) { return session.values.contains(value); };
        if ((!isEphemeral && key != RevealedKey::SessionKey) ||
            std::ranges::any_of(trace.sessions, has))
            continue;
        notes << QObject::tr("No %1 leaks: no device has one in this run.")
                     .arg(isEphemeral ? qs(trace.name(value)) : QObject::tr("session key"));
        if (isEphemeral && trace.focus && trace.sessions[*trace.focus].adversary.contains(value))
            notes << QObject::tr("The adversary made its own.");
    }
    return notes.join(' ');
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
    add(&Settings::weakenings, Weakening::PskPerDirection,
        QObject::tr("Weaken: one PSK for both directions"),
        QObject::tr("Two devices use the same PSK whichever of them calls"));
    add(&Settings::weakenings, Weakening::DistinctCredentials,
        QObject::tr("Weaken: equal credentials with a PSK"),
        QObject::tr("CRED_I equals CRED_R, which the draft forbids"));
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
    layout->addLayout(reveals);
    reveals->setVerticalSpacing(2);
    reveals->setColumnStretch(1, 1);
    addReveal(*reveals, document, RevealedKey::X, QObject::tr("I, ephemeral"));
    addReveal(*reveals, document, RevealedKey::Y, QObject::tr("R, ephemeral"));
    addReveal(*reveals, document, RevealedKey::SK_I, QObject::tr("Phone's key"));
    addReveal(*reveals, document, RevealedKey::SK_R, QObject::tr("Lock's key"));
    addReveal(*reveals, document, RevealedKey::Psk, QObject::tr("shared by both"));
    // It has no timing: there is no such key before the session completes.
    reveals->addWidget(
        boundCheckBox(document, "revealSessionKey",
                      revealToggle(RevealedKey::SessionKey, QObject::tr("Session key"),
                                   QObject::tr("The result of each handshake leaks, as soon as a "
                                               "party has it"))),
        reveals->rowCount(), 0, 1, 3);
    QLabel* idle = plainLabel("", TextStyle::Small, &Theme::muted);
    idle->setObjectName("idleReveals");
    idle->setWordWrap(true);
    layout->addWidget(idle);
    followScenario(document, idle, [idle, &document] {
        idle->setText(idleRevealsIn(document));
        idle->setHidden(idle->text().isEmpty());
    });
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
