#include "ui/controls/banner.h"

#include "ui/controls/widgets.h"
#include "ui/strings.h"
#include "ui/theme/glyph.h"

#include <QEvent>
#include <QPainter>

namespace edhoc::ui {
namespace {

QLabel* bannerLabel(const QString& name, TextStyle style) {
    QLabel* label = plainLabel("", style);
    label->setObjectName(name);
    label->setWordWrap(true);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    label->setFocusPolicy(Qt::NoFocus);
    return label;
}

int lineHeight(TextStyle style) {
    return QFontMetrics(fontOf(style)).height() + 1;
}

/// As many of its sentences as fit one line.
QString sentencesWithin(QString text, int width) {
    const QFontMetrics metrics(fontOf(TextStyle::Body));
    while (!text.isEmpty() && metrics.horizontalAdvance(text) + 2 > width)
        text.truncate(text.lastIndexOf(". ") + 1);
    return text;
}

} // namespace

Ink inkOf(Tone tone) {
    return std::array{&Theme::muted, &Theme::success, &Theme::warning, &Theme::danger}.at(
        static_cast<std::size_t>(tone));
}

Banner::Banner(const QString& name, Height height)
    : height_(height), words_(new QWidget),
      sentence_(bannerLabel(name + "Sentence", TextStyle::Title)),
      detail_(bannerLabel(name + "Detail", TextStyle::Body)), row_(new QHBoxLayout),
      column_(new QVBoxLayout(this)) {
    setObjectName(name);
    setAttribute(Qt::WA_OpaquePaintEvent);
    if (height == Height::AsNeeded) {
        // The sentence has the whole width, and the controls stand beside the detail.
        auto* lines = new QVBoxLayout(words_);
        lines->setContentsMargins({});
        lines->setSpacing(0);
        lines->addWidget(sentence_);
        lines->addLayout(row_);
        row_->addWidget(detail_, 1);
        column_->addWidget(words_);
    } else {
        sentence_->setParent(words_);
        detail_->setParent(words_);
        words_->installEventFilter(this);
        row_->addWidget(words_, 1);
        column_->addLayout(row_);
    }
    row_->setSpacing(6);
    column_->setSpacing(4);
    followScale(this, [this] {
        column_->setContentsMargins(scaled(40), scaled(4), 10, scaled(6));
        if (height_ == Height::TwoLines)
            words_->setFixedHeight(lineHeight(TextStyle::Title) + lineHeight(TextStyle::Body));
        showText();
    });
}

void Banner::setText(const Text& text) {
    if (std::exchange(text_, text) == text)
        return;
    showText();
    update();
}

void Banner::showText() {
    sentence_->setText(text_.sentence);
    if (height_ == Height::AsNeeded) {
        detail_->setText(text_.detail);
        return;
    }
    setToolTip(tooltip(text_.sentence + '\n' + text_.detail));
    const int width = words_->width();
    const auto fits = [&](const QFont& font) {
        return QFontMetrics(font).horizontalAdvance(text_.sentence) + 2 <= width;
    };
    QFont font = fontOf(TextStyle::Title);
    while (!fits(font) && font.pixelSize() > fontOf(TextStyle::Strong).pixelSize() + 1)
        font.setPixelSize(font.pixelSize() - 1);
    const int split = fits(font) ? lineHeight(TextStyle::Title) : words_->height();
    sentence_->setFont(font);
    sentence_->setGeometry(0, 0, width, split);
    detail_->setText(sentencesWithin(text_.detail, width));
    detail_->setGeometry(0, split, width, lineHeight(TextStyle::Body));
    detail_->setVisible(fits(font));
}

bool Banner::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize)
        showText();
    return false;
}

void Banner::addControl(QWidget* control) {
    row_->addWidget(control);
}

void Banner::addBelow(QWidget* part) {
    column_->addWidget(part);
}

void Banner::paintEvent(QPaintEvent* /*event*/) {
    const auto tone = static_cast<std::size_t>(text_.tone);
    constexpr std::array fills{&Theme::panel, &Theme::successSoft, &Theme::warningSoft,
                               &Theme::dangerSoft};
    constexpr std::array glyphs{Glyph::Dash, Glyph::Check, Glyph::Warning, Glyph::Cross};
    QPainter painter(this);
    painter.fillRect(rect(), theme().*fills.at(tone));
    painter.fillRect(0, height() - 1, width(), 1, theme().border);
    paintGlyph(painter, glyphs.at(tone),
               QRectF(scaled(12), words_->y() + scaled(2), scaled(18), scaled(18)),
               theme().*inkOf(text_.tone));
}

} // namespace edhoc::ui
