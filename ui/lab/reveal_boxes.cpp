#include "ui/lab/reveal_boxes.h"

#include "ui/controls/widgets.h"
#include "ui/strings.h"

#include <QCheckBox>
#include <QComboBox>
#include <QPushButton>

namespace edhoc::ui {
namespace {

/// In the order of a box's entries.
constexpr std::array<std::optional<Timing>, 3> leakTimings{std::nullopt, Timing::Late,
                                                           Timing::Early};

QComboBox* timingBox(RevealedKey key) {
    const std::map<RevealedKey, QString> whose{
        {RevealedKey::X, RevealBoxes::tr("An Initiator's ephemeral key.")},
        {RevealedKey::Y, RevealBoxes::tr("A Responder's ephemeral key.")},
        {RevealedKey::SK_I, RevealBoxes::tr("The long-term key of any device as Initiator.")},
        {RevealedKey::SK_R, RevealBoxes::tr("The long-term key of any device as Responder.")},
        {RevealedKey::Psk, RevealBoxes::tr("The PSK of any two devices.")}};
    auto* box = new QComboBox;
    box->setObjectName(qs("mayReveal" + nameOf(key)));
    box->setAccessibleName(RevealBoxes::tr("When %1 may leak").arg(qs(nameOf(key))));
    box->setToolTip(tooltip(whose.at(key) + '\n' +
                            RevealBoxes::tr("Late: once a session that uses it has completed.\n"
                                            "Early: as soon as it exists.")));
    box->addItems({RevealBoxes::tr("never"), RevealBoxes::tr("late"), RevealBoxes::tr("early")});
    return box;
}

} // namespace

RevealBoxes::RevealBoxes()
    : sessionKey_(new QCheckBox(tr("Session keys"))), usual_(new QPushButton) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(plainLabel(tr("May leak:")));
    using enum RevealedKey;
    for (const RevealedKey key : {X, Y, SK_I, SK_R, Psk}) {
        QLabel* name = plainLabel(qs(nameOf(key)), TextStyle::Strong);
        name->setContentsMargins(6, 0, 6, 0);
        timings_[key] = timingBox(key);
        row->addWidget(stacked(QBoxLayout::LeftToRight, {name, timings_[key]}, nullptr));
        connect(timings_[key], &QComboBox::currentIndexChanged, this, &RevealBoxes::announce);
    }
    sessionKey_->setObjectName("mayRevealSessionKey");
    sessionKey_->setToolTip(tooltip(tr("The key of a completed session. Its leak excuses the "
                                       "secrecy of that session and of its partner only.")));
    usual_->setObjectName("usualReveals");
    usual_->setToolTip(tooltip(tr("As Norrman et al. have it: long-term keys at any time, "
                                  "ephemeral keys late, and no session key")));
    usual_->setAutoDefault(false);
    row->addSpacing(6);
    row->addWidget(sessionKey_);
    row->addSpacing(6);
    row->addWidget(usual_);
    row->addStretch();
    connect(sessionKey_, &QCheckBox::toggled, this, &RevealBoxes::announce);
    connect(usual_, &QPushButton::clicked, this,
            [this] { setAllowance(usualAllowance(false, method_)); });
    reset();
}

void RevealBoxes::setMethod(Method method) {
    if (usualAllowance(false, std::exchange(method_, method)) != usualAllowance(false, method))
        reset();
}

void RevealBoxes::reset() {
    for (const auto& [key, box] : timings_)
        box->parentWidget()->setVisible(has(method_, key));
    usual_->setText(method_ == Method::Psk ? tr("As usual") : tr("As in the paper"));
    setAllowance(usualAllowance(false, method_));
}

Allowance RevealBoxes::allowance() const {
    Allowance allowance;
    for (const auto& [key, box] : timings_)
        if (const auto timing = leakTimings.at(static_cast<std::size_t>(box->currentIndex())))
            allowance[key] = *timing;
    if (sessionKey_->isChecked())
        allowance[RevealedKey::SessionKey] = Timing::Late;
    return allowance;
}

void RevealBoxes::setAllowance(const Allowance& allowance) {
    for (const auto& [key, box] : timings_) {
        const QSignalBlocker blocker(box);
        const auto timing = timingOf(allowance, key);
        box->setCurrentIndex(
            static_cast<int>(std::ranges::find(leakTimings, timing) - leakTimings.begin()));
    }
    const QSignalBlocker blocker(sessionKey_);
    sessionKey_->setChecked(allowance.contains(RevealedKey::SessionKey));
    announce();
}

void RevealBoxes::announce() {
    usual_->setEnabled(allowance() != usualAllowance(false, method_));
    emit changed();
}

} // namespace edhoc::ui
