#include "ui/teach/question_box.h"

#include "ui/controls/widgets.h"
#include "ui/strings.h"
#include "ui/theme/glyph.h"

#include <QCheckBox>
#include <QPushButton>

namespace edhoc::ui {

Picks rightPicks(const lessons::Question& question) {
    Picks picks;
    for (std::size_t i = 0; i < question.choices.size(); ++i)
        if (question.trials.empty() ? question.choices[i] == question.answer
                                    : question.trials[i].isYes)
            picks.insert(i);
    return picks;
}

QuestionBox::QuestionBox()
    : check_(new QPushButton(tr("Check"))), verdict_(plainLabel("", TextStyle::Heading)) {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 6);
    column->setSpacing(5);
    verdict_->setObjectName("answer");
    verdict_->setWordWrap(true);
    column->addWidget(verdict_);
    for (std::size_t i = 0; i < lessons::maxChoices; ++i) {
        column->addWidget(buttons_[i] = new QPushButton);
        buttons_[i]->setObjectName(QString("choice%1").arg(i));
        buttons_[i]->setFont(fontOf(TextStyle::Reading));
        buttons_[i]->setAutoDefault(true);
        connect(buttons_[i], &QPushButton::clicked, this,
                [this, i] { emit open_ ? answered({i}) : trialChosen(i); });
        column->addWidget(boxes_[i] = new QCheckBox);
        boxes_[i]->setObjectName(QString("choiceBox%1").arg(i));
        boxes_[i]->setFont(fontOf(TextStyle::Reading));
    }
    check_->setObjectName("checkPicks");
    check_->setFont(fontOf(TextStyle::Heading));
    check_->setAutoDefault(true);
    column->addWidget(check_);
    connect(check_, &QPushButton::clicked, this, [this] {
        Picks picks;
        for (std::size_t i = 0; i < boxes_.size(); ++i)
            if (boxes_[i]->isChecked())
                picks.insert(i);
        emit answered(picks);
    });
}

void QuestionBox::pose(const lessons::Question& question, const Picks* picks) {
    open_ = picks == nullptr;
    const bool several = !question.trials.empty();
    for (std::size_t i = 0; i < lessons::maxChoices; ++i) {
        const bool used = i < question.choices.size();
        const QString label = used ? qs(question.choices[i]).replace('&', "&&") : QString();
        buttons_[i]->setText(label);
        buttons_[i]->setIcon({});
        buttons_[i]->setVisible(used && open_ != several);
        boxes_[i]->setText(label);
        boxes_[i]->setChecked(false);
        boxes_[i]->setVisible(used && open_ && several);
    }
    check_->setVisible(open_ && several);
    verdict_->setVisible(!open_);
    if (!open_)
        judge(question, *picks);
    else if (several)
        boxes_.front()->setFocus();
    else
        buttons_.front()->setFocus();
}

void QuestionBox::judge(const lessons::Question& question, const Picks& picks) {
    const bool correct = picks == rightPicks(question);
    setInk(*verdict_, correct ? &Theme::success : &Theme::warning);
    if (question.trials.empty()) {
        verdict_->setText(
            correct ? tr("Correct. The run says: %1.").arg(qs(question.answer))
                    : tr("You said %1. The run says: %2.")
                          .arg(qs(question.choices.at(*picks.begin())), qs(question.answer)));
        return;
    }
    std::size_t hits = 0;
    for (std::size_t i = 0; i < question.trials.size(); ++i) {
        const bool isYes = question.trials[i].isYes;
        const bool hit = picks.contains(i) == isYes;
        hits += hit ? 1 : 0;
        buttons_[i]->setText(' ' + buttons_[i]->text() + ": " + (isYes ? tr("yes") : tr("no")));
        buttons_[i]->setIcon(hit ? iconOf(Glyph::Check, &Theme::success)
                                 : iconOf(Glyph::Cross, &Theme::danger));
    }
    verdict_->setText(
        tr("%1 of %2 right. Click one to see its run.").arg(hits).arg(question.trials.size()));
}

} // namespace edhoc::ui
