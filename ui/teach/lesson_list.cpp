#include "ui/teach/lesson_list.h"

#include "engine/lessons/lesson.h"
#include "ui/strings.h"
#include "ui/theme/glyph.h"

#include <QDir>
#include <QPainter>
#include <QStyledItemDelegate>

namespace edhoc::ui {
namespace {

constexpr int summaryRole = Qt::UserRole;
constexpr int finishedRole = Qt::UserRole + 1;

class LessonCard : public QStyledItemDelegate {
public:
    explicit LessonCard(QListWidget* list) : QStyledItemDelegate(list), list_(list) {}

    [[nodiscard]] QSize sizeHint(const QStyleOptionViewItem& /*option*/,
                                 const QModelIndex& index) const override {
        const QRect card(0, 0, list_->viewport()->width(), 1000);
        return {1, summaryIn(card, index).bottom() + scaled(13)};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override {
        const Theme& colours = theme();
        const bool finished = index.data(finishedRole).toBool();
        const bool pointedAt =
            option.state.testAnyFlags(QStyle::State_MouseOver | QStyle::State_HasFocus);
        painter->setRenderHint(QPainter::Antialiasing);
        painter->setPen(pointedAt ? colours.accent : colours.border);
        painter->setBrush(colours.canvas);
        painter->drawRoundedRect(QRectF(option.rect).adjusted(0.5, 0.5, -0.5, -5.5), 7, 7);

        const QRectF disc(option.rect.left() + scaled(9), option.rect.top() + scaled(9), scaled(24),
                          scaled(24));
        painter->setPen(Qt::NoPen);
        painter->setBrush(finished ? colours.success : colours.accentSoft);
        painter->drawEllipse(disc);
        painter->setFont(fontOf(TextStyle::Heading));
        painter->setPen(colours.accent);
        if (finished)
            paintGlyph(*painter, Glyph::Check, disc.adjusted(4, 4, -4, -4), colours.onAccent);
        else
            painter->drawText(disc, Qt::AlignCenter, QString::number(index.row() + 1));

        painter->setPen(colours.text);
        painter->drawText(titleIn(option.rect, index), Qt::TextWordWrap, index.data().toString());
        painter->setFont(fontOf(TextStyle::Body));
        painter->setPen(colours.muted);
        painter->drawText(summaryIn(option.rect, index), Qt::TextWordWrap,
                          index.data(summaryRole).toString());
    }

private:
    static QRect placeOf(const QRect& card, int top, TextStyle style, const QString& text) {
        QRect room(card.left() + scaled(42), top, card.width() - scaled(50), 1000);
        room.setHeight(
            QFontMetrics(fontOf(style)).boundingRect(room, Qt::TextWordWrap, text).height());
        return room;
    }

    static QRect titleIn(const QRect& card, const QModelIndex& index) {
        return placeOf(card, card.top() + scaled(7), TextStyle::Heading, index.data().toString());
    }

    static QRect summaryIn(const QRect& card, const QModelIndex& index) {
        return placeOf(card, titleIn(card, index).bottom() + 3, TextStyle::Body,
                       index.data(summaryRole).toString());
    }

    const QListWidget* list_;
};

} // namespace

const std::vector<std::string>& builtInLessons() {
    static const std::vector<std::string> all = [] {
        std::vector<std::string> texts;
        QStringList names = QDir(":/lessons").entryList(QDir::Files);
        std::ranges::sort(names, {},
                          [](const QString& name) { return name.section('-', 0, 0).toInt(); });
        for (const QString& name : names)
            texts.push_back(resource("lessons/" + name).toStdString());
        return texts;
    }();
    return all;
}

LessonList::LessonList(const Preferences& preferences) : preferences_(preferences) {
    setObjectName("lessonIndex");
    setAccessibleName(tr("Lessons"));
    setFrameShape(QFrame::NoFrame);
    setItemDelegate(new LessonCard(this));
    setResizeMode(Adjust);
    setVerticalScrollMode(ScrollPerPixel);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    viewport()->setAutoFillBackground(false);
    viewport()->setAttribute(Qt::WA_Hover);
    viewport()->setCursor(Qt::PointingHandCursor);
    for (const std::string& markdown : builtInLessons()) {
        const lessons::Lesson lesson = lessons::skimLesson(markdown);
        (new QListWidgetItem(qs(lesson.title), this))->setData(summaryRole, qs(lesson.summary));
    }
    // A click may also activate, and the first of the two has taken the list away.
    const auto choose = [this](const QModelIndex& index) {
        if (isVisible())
            emit chosen(static_cast<std::size_t>(index.row()));
    };
    connect(this, &QListWidget::clicked, this, choose);
    connect(this, &QListWidget::activated, this, choose);
}

void LessonList::showEvent(QShowEvent* event) {
    QListWidget::showEvent(event);
    for (int row = count() - 1; row >= 0; --row) {
        const bool finished = preferences_.hasFinished(static_cast<std::size_t>(row));
        item(row)->setData(finishedRole, finished);
        item(row)->setData(Qt::AccessibleTextRole, finished
                                                       ? tr("%1, finished").arg(item(row)->text())
                                                       : item(row)->text());
        // The keyboard starts at the first that is still to be read.
        if (!finished)
            setCurrentRow(row);
    }
}

} // namespace edhoc::ui
