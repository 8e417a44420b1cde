#pragma once

#include "engine/lessons/lesson.h"

#include <QWidget>

class QCheckBox;
class QLabel;
class QPushButton;

namespace edhoc::ui {

/// The numbers of the choices that the reader has picked.
using Picks = std::set<std::size_t>;

/// The picks that answer a question correctly.
Picks rightPicks(const lessons::Question& question);

/// The choices of a lesson's question and, once it is answered, how the run answers it.
class QuestionBox : public QWidget {
    Q_OBJECT

public:
    QuestionBox();

    /// It is open while there are no picks. Takes the focus if so.
    void pose(const lessons::Question& question, const Picks* picks);

signals:
    void answered(const edhoc::ui::Picks& picks);
    /// After the answer, the reader wants to see the run behind this choice.
    void trialChosen(std::size_t trial);

private:
    void judge(const lessons::Question& question, const Picks& picks);

    std::array<QPushButton*, lessons::maxChoices> buttons_{};
    std::array<QCheckBox*, lessons::maxChoices> boxes_{};
    QPushButton* check_;
    QLabel* verdict_;
    bool open_ = false;
};

} // namespace edhoc::ui
