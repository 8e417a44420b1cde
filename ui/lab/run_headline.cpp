#include "ui/lab/run_headline.h"

#include "engine/lab/play/attacks.h"
#include "ui/controls/banner.h"
#include "ui/controls/binding.h"
#include "ui/controls/widgets.h"
#include "ui/strings.h"

#include <QPushButton>

namespace edhoc::ui {
namespace {

constexpr std::array offeredAttacks{Attack::ImpersonateResponder, Attack::ImpersonateInitiator};

Banner::Text textOf(const Document& document) {
    const Story story = document.story();
    constexpr std::array tones{Tone::Good, Tone::Caution, Tone::Bad};
    return {.tone = tones.at(static_cast<std::size_t>(story.outcome)),
            .sentence = qs(story.moral),
            .detail = qs(cat(story.title, " · ", story.finding, ". ", story.reason))};
}

} // namespace

QWidget* makeRunHeadline(Document& document) {
    auto* banner = new Banner("runHeadline", Banner::Height::TwoLines);
    QList<QPushButton*> buttons;
    for (const Attack attack : offeredAttacks) {
        const QString title = qs(accountOf(attack).title);
        auto* button = new QPushButton(title);
        button->setObjectName(qs("try-" + nameOf(attack)));
        button->setToolTip(tooltip(QObject::tr("Run the attack that uses what the adversary has")));
        QObject::connect(button, &QPushButton::clicked, banner, [=, &document] {
            document.change(title, [attack](Settings& settings) { settings.attack = attack; });
        });
        banner->addControl(button);
        buttons << button;
    }
    followLens(document, banner, [=, &document] {
        if (document.trace().observed)
            return;
        banner->setText(textOf(document));
        for (std::size_t i = 0; i < offeredAttacks.size(); ++i)
            buttons[static_cast<qsizetype>(i)]->setVisible(
                std::ranges::count(document.threats(), offeredAttacks.at(i), &Threat::attack) > 0);
    });
    return banner;
}

} // namespace edhoc::ui
