#pragma once

#include "ui/theme/theme.h"

#include <QWidget>

class QBoxLayout;
class QLabel;

namespace edhoc::ui {

enum class Tone { Neutral, Good, Caution, Bad };

Ink inkOf(Tone tone);

/// A verdict as a headline: a mark, a sentence, a line of detail, and controls beside them.
class Banner : public QWidget {
public:
    /// In two lines, a long sentence is set smaller, and the detail gives way to it.
    enum class Height { TwoLines, AsNeeded };

    struct Text {
        Tone tone = Tone::Neutral;
        QString sentence, detail;

        bool operator==(const Text&) const = default;
    };

    /// The labels are called `name` with Sentence and Detail appended.
    Banner(const QString& name, Height height);

    void setText(const Text& text);
    void addControl(QWidget* control);
    /// Under the detail.
    void addBelow(QWidget* part);

protected:
    void paintEvent(QPaintEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void showText();

    Height height_;
    Text text_;
    QWidget* words_;
    QLabel *sentence_, *detail_;
    QBoxLayout *row_, *column_;
};

} // namespace edhoc::ui
