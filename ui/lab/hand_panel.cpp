#include "ui/lab/hand_panel.h"

#include "engine/lab/play/attacks.h"
#include "engine/protocol/initiator.h"
#include "ui/controls/widgets.h"
#include "ui/lab/edit_dialog.h"
#include "ui/strings.h"

#include <QComboBox>
#include <QGridLayout>
#include <QMenu>
#include <QPushButton>

namespace edhoc::ui {
namespace {

QString originOf(const Message& message, const Trace& trace) {
    const QString kind = qs(nameOf(message.kind));
    if (message.provenance == Provenance::Honest)
        return HandPanel::tr("%1 from %2").arg(kind, qs(trace.label(message.sessions.front())));
    if (message.provenance == Provenance::Edited)
        return HandPanel::tr("%1, edited").arg(kind);
    return message.claimedSender
               ? HandPanel::tr("%1, forged as %2").arg(kind, qs(*message.claimedSender))
               : HandPanel::tr("%1, forged").arg(kind);
}

} // namespace

HandPanel::HandPanel(Document& document)
    : document_(document), messages_(new QComboBox),
      hint_(plainLabel("", TextStyle::Small, &Theme::muted)),
      deliver_(addButton("deliver", tr("Deliver"), tr("Pass the message on unchanged"))),
      drop_(addButton("drop", tr("Drop"), tr("Never deliver it"))),
      edit_(addButton("edit", tr("Edit…"), tr("Change fields or bytes, then deliver it"))),
      sendTo_(addMenu("sendTo", tr("Send to"), tr("Redirect it, or replay an old one"),
                      &HandPanel::fillSendTo)),
      passOn_(addButton("passOn", tr("Pass all on"), tr("Be an honest network from here on"))) {
    setObjectName("handPanel");
    setAutoFillBackground(true);
    setBackgroundRole(QPalette::Window);
    messages_->setObjectName("handMessage");
    messages_->setAccessibleName(tr("Message"));
    messages_->setPlaceholderText(tr("No message yet"));
    messages_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    hint_->setObjectName("handHint");
    hint_->setWordWrap(true);

    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(8, 7, 8, 6);
    grid->setSpacing(4);
    grid->addWidget(messages_, 0, 0, 1, 4);
    const std::array buttons{
        deliver_,
        drop_,
        edit_,
        sendTo_,
        addMenu("forge", tr("Forge"), tr("Make a message from what the adversary knows"),
                &HandPanel::fillForge),
        addMenu("revealNow", tr("Reveal"), tr("Let a key leak now"), &HandPanel::fillReveal),
        addMenu("start", tr("Start"), tr("Have a device open another session"),
                &HandPanel::fillStart),
        passOn_};
    for (int i = 0; i < std::ssize(buttons); ++i)
        grid->addWidget(buttons.at(static_cast<std::size_t>(i)), 1 + i / 4, i % 4);
    grid->addWidget(hint_, 3, 0, 1, 4);

    connect(deliver_, &QPushButton::clicked, this, [this] {
        play(tr("Deliver"),
             Deliver{chosen().value(), network_->addressee(chosen().value()).value()});
    });
    connect(drop_, &QPushButton::clicked, this,
            [this] { play(tr("Drop"), Drop{chosen().value()}); });
    connect(edit_, &QPushButton::clicked, this, &HandPanel::edit);
    connect(passOn_, &QPushButton::clicked, this, [this] {
        if (const auto problem = document_.play(tr("Pass all on"), passOn))
            hint_->setText(*problem);
    });
    connect(messages_, &QComboBox::currentIndexChanged, this, [this] {
        const std::optional<MessageId> message = chosen();
        const bool flying = message && contains(network_->inFlight(), *message);
        deliver_->setEnabled(flying);
        drop_->setEnabled(flying);
        edit_->setEnabled(message.has_value());
        sendTo_->setEnabled(message.has_value());
    });
    connect(&document, &Document::lensChanged, this, &HandPanel::refresh);
}

QPushButton* HandPanel::addButton(const char* name, const QString& text, const QString& hint) {
    auto* button = new QPushButton(text, this);
    button->setObjectName(name);
    button->setToolTip(tooltip(hint));
    button->setEnabled(false);
    return button;
}

QPushButton* HandPanel::addMenu(const char* name, const QString& text, const QString& hint,
                                Filler fill) {
    QPushButton* button = addButton(name, text, hint);
    auto* menu = new QMenu(button);
    menu->setToolTipsVisible(true);
    button->setMenu(menu);
    button->setEnabled(fill != &HandPanel::fillSendTo);
    connect(menu, &QMenu::aboutToShow, this, [this, menu, fill] {
        menu->clear();
        qDeleteAll(menu->findChildren<QMenu*>(Qt::FindDirectChildrenOnly));
        (this->*fill)(*menu);
    });
    return button;
}

void HandPanel::takeOver() {
    const std::vector<Event>& events = document_.trace().events;
    const auto first = std::ranges::find(events, EventKind::Transit, &Event::kind);
    if (!document_.scenario().moves && document_.lens().step == document_.lastStep() &&
        first != events.end())
        document_.setStep(static_cast<Step>(first - events.begin()));
}

void HandPanel::showEvent(QShowEvent* /*event*/) {
    refresh();
}

void HandPanel::refresh() {
    if (!isVisible() || document_.trace().observed)
        return;
    network_.emplace(document_.networkAtStep());
    const Trace& trace = network_->trace();
    const std::vector<MessageId> flying = network_->inFlight();
    messages_->clear();
    for (MessageId id = 0; id < trace.messages.size(); ++id)
        messages_->addItem((contains(flying, id) ? tr("In flight: %1") : tr("Seen earlier: %1"))
                               .arg(originOf(trace.messages[id], trace)));
    messages_->setCurrentIndex(flying.empty() ? messages_->count() - 1
                                              : static_cast<int>(flying.front()));
    passOn_->setEnabled(!flying.empty());
    const bool replaces = !document_.trace().events.empty() &&
                          document_.trace().events.back().moves > network_->moves().size();
    hint_->setText(replaces ? tr("A move here replaces all later ones. Ctrl+Z takes it back.")
                            : tr("Ctrl+Z takes a move back. Step back to try another way."));
}

std::optional<MessageId> HandPanel::chosen() const {
    return messages_->currentIndex() >= 0 ? std::optional<MessageId>(messages_->currentIndex())
                                          : std::nullopt;
}

void HandPanel::play(const QString& label, const Move& move) {
    if (const auto problem = document_.play(label, [&](Network& network) { network.play(move); }))
        hint_->setText(*problem);
}

void HandPanel::offer(QMenu& menu, const QString& label, const Move& move) {
    QAction* action = menu.addAction(label, this, [this, label, move] { play(label, move); });
    if (const auto reason = network_->whyImpossible(move)) {
        action->setEnabled(false);
        action->setToolTip(tooltip(qs(*reason)));
    }
}

std::vector<Target> HandPanel::targets() const {
    std::vector<Target> all;
    for (SessionId session = 0; session < network_->sessionCount(); ++session)
        if (network_->party(session).state() == State::Waiting)
            all.emplace_back(session);
    for (const Device device : allOf<Device>())
        all.emplace_back(device);
    return all;
}

QString HandPanel::describe(const Target& target) const {
    if (const auto* device = std::get_if<Device>(&target))
        return tr("%1, in a new session").arg(qs(nameOf(*device)));
    const SessionId session = std::get<SessionId>(target);
    return tr("%1, which waits for %2")
        .arg(qs(network_->trace().label(session)),
             qs(nameOf(network_->party(session).expected().value())));
}

void HandPanel::edit() {
    const MessageId message = chosen().value();
    const std::vector<Target> choices = targets();
    QStringList names;
    for (const Target& target : choices)
        names << describe(target);
    const auto usual =
        std::ranges::find(choices, network_->addressee(message).value_or(choices.front()));
    auto* dialog = new EditDialog(
        network_->trace().messages[message], names,
        usual != choices.end() ? static_cast<int>(usual - choices.begin()) : 0, this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &QDialog::accepted, this, [=, this] {
        play(tr("Edit"), Deliver{message, choices.at(dialog->target()), dialog->bytes()});
    });
    dialog->open();
}

void HandPanel::fillSendTo(QMenu& menu) {
    for (const Target& target : targets())
        offer(menu, describe(target), Deliver{chosen().value(), target});
}

/// With the private keys that the adversary has.
void HandPanel::addForgery(QMenu& menu, const QString& label, const Forge& move) {
    const Forgery forgery = network_->attempt(move);
    if (!forgery.lacking.empty()) {
        menu.addAction(tr("%1: needs %2").arg(label, qs(forgery.describeLacking(move.as))))
            ->setEnabled(false);
        if (forgery.message)
            offer(menu, tr("%1, trying a wrong key").arg(label), move);
        return;
    }
    offer(menu, label, move);
    for (SessionId source = 0;
         forgery.kind <= MessageKind::Message2 && source < network_->sessionCount(); ++source)
        if (const Forge reusing{move.to, move.as, source}; !network_->whyImpossible(reusing))
            offer(menu,
                  tr("%1, with the ephemeral key of %2")
                      .arg(label, qs(network_->trace().label(source))),
                  reusing);
}

/// With what it has seen or worked out in other sessions, where that is enough.
void HandPanel::addBorrowings(QMenu& menu, const QString& label, const Forge& move,
                              MessageKind kind) {
    const auto suffices = [this](const Forge& some) {
        return !network_->whyImpossible(some) && network_->attempt(some).lacking.empty();
    };
    const auto addFirstThatSuffices = [&](const QString& text, Forge some) {
        if (suffices(some)) {
            if (some.publicKeyOf)
                offer(menu, text, some);
        } else if (some.reuses = true; suffices(some)) {
            offer(menu, tr("%1, reusing values that it has").arg(text), some);
        }
    };
    addFirstThatSuffices(label, move);
    const Role sender = valuesOf(kind).sender;
    const Trace& trace = network_->trace();
    for (SessionId source = 0; kind <= MessageKind::Message2 && source < network_->sessionCount();
         ++source)
        if (network_->party(source).role() == sender && !network_->isRevealed(source))
            addFirstThatSuffices(
                tr("%1, with %2 of %3")
                    .arg(label, qs(trace.name(sender == Role::Initiator ? Value::G_X : Value::G_Y)),
                         qs(trace.label(source))),
                {.to = move.to, .as = move.as, .publicKeyOf = source});
}

void HandPanel::fillForgeries(QMenu& menu, const Target& target) {
    const auto* session = std::get_if<SessionId>(&target);
    const MessageKind kind =
        session != nullptr ? network_->party(*session).expected().value() : MessageKind::Message1;
    // With a PSK, the Responder shows who it is only in message_4.
    const Parameters& parameters = network_->trace().parameters;
    const bool named = kind == (parameters.method == Method::Psk ? MessageKind::Message4
                                                                 : MessageKind::Message2) ||
                       kind == MessageKind::Message3 ||
                       (kind == MessageKind::Message1 &&
                        Schedule::of(parameters)->feeds(Value::ID_CRED_I, Value::message_1));
    for (const Device as : named ? allOf<Device>() : std::vector{Device::Phone}) {
        const QString label =
            named ? tr("%1 as %2").arg(qs(nameOf(kind)), qs(nameOf(as))) : qs(nameOf(kind));
        addForgery(menu, label, {target, as});
        addBorrowings(menu, label, {target, as}, kind);
    }
    if (session == nullptr)
        return;
    menu.addSeparator();
    offer(menu, tr("An error"), ForgeError{*session});
    for (const SuiteId suite : network_->party(*session).config().suites)
        if (kind == MessageKind::Message2 &&
            suite != network_->party(*session).knowledge()->parameters().suiteId)
            offer(menu, tr("An error that offers suite %1").arg(qs(suiteName(suite))),
                  ForgeError{*session, suite});
}

void HandPanel::fillForge(QMenu& menu) {
    for (const Target& target : targets()) {
        QMenu* inner = menu.addMenu(tr("For %1").arg(describe(target)));
        inner->setToolTipsVisible(true);
        fillForgeries(*inner, target);
    }
}

bool HandPanel::hasLeaked(const Reveal& move) const {
    if (move.what == Secret::SessionKey)
        return network_->isKeyRevealed(std::get<SessionId>(move.whose));
    if (move.what == Secret::Psk)
        return network_->isPskRevealed(std::get<Device>(move.whose), move.called);
    const auto made = [&](Secret what) {
        return std::ranges::any_of(network_->moves(), [&](const Move& earlier) {
            const auto* reveal = std::get_if<Reveal>(&earlier);
            return reveal != nullptr && *reveal == Reveal{move.whose, what};
        });
    };
    const bool asInitiator = made(Secret::InitiatorKey);
    const bool asResponder = made(Secret::ResponderKey);
    // A device that has lost the key of one role counts as revealed, and still has the other.
    return asInitiator == asResponder ? network_->isRevealed(move.whose)
                                      : made(move.what) || made(Secret::PrivateKeys);
}

void HandPanel::fillReveal(QMenu& menu) {
    const auto add = [&](QMenu& to, const QString& label, const Reveal& move) {
        if (hasLeaked(move))
            to.addAction(tr("%1: revealed").arg(label))->setEnabled(false);
        else
            offer(to, label, move);
    };
    const Trace& trace = network_->trace();
    const Method method = trace.parameters.method;
    for (const Device device : allOf<Device>()) {
        const QString name = qs(nameOf(device));
        if (method != Method::Psk)
            add(menu, tr("%1's long-term key").arg(name), {device});
        for (const Device called : allOf<Device>())
            if (method == Method::Psk && called != device)
                add(menu, tr("%1's PSK for %2").arg(name, qs(nameOf(called))),
                    {device, Secret::Psk, called});
    }
    // Otherwise a device takes both roles with one key.
    if (signs(method, Role::Initiator) != signs(method, Role::Responder)) {
        QMenu& inner = *menu.addMenu(tr("The key of one role"));
        for (const Device device : allOf<Device>()) {
            const QString name = qs(nameOf(device));
            add(inner, tr("%1's as Initiator").arg(name), {device, Secret::InitiatorKey});
            add(inner, tr("%1's as Responder").arg(name), {device, Secret::ResponderKey});
        }
    }
    menu.addSeparator();
    for (SessionId session = 0; session < network_->sessionCount(); ++session)
        add(menu,
            tr("%1 of %2")
                .arg(qs(trace.name(valuesOf(network_->party(session).role()).ephemeralKey)),
                     qs(trace.label(session))),
            {session});
    menu.addSeparator();
    for (SessionId session = 0; session < network_->sessionCount(); ++session)
        add(menu, tr("Session key of %1").arg(qs(trace.label(session))),
            {session, Secret::SessionKey});
}

void HandPanel::fillStart(QMenu& menu) {
    for (const Device device : allOf<Device>())
        for (const Device intended : allOf<Device>())
            if (device != intended)
                offer(menu, tr("%1 calls %2").arg(qs(nameOf(device)), qs(nameOf(intended))),
                      Start{device, intended});
    for (SessionId session = 0; session < network_->sessionCount(); ++session) {
        const auto* initiator = dynamic_cast<const Initiator*>(&network_->party(session));
        if (const auto suite = initiator != nullptr ? initiator->suiteForRetry() : std::nullopt)
            offer(menu,
                  tr("%1 tries again with suite %2")
                      .arg(qs(network_->trace().label(session)))
                      .arg(qs(suiteName(*suite))),
                  Start{parseName<Device>(initiator->config().name),
                        parseName<Device>(network_->trace().sessions[session].intendedPeer.value()),
                        session});
    }
}

} // namespace edhoc::ui
