#include "ui/lab/attack_gallery.h"

#include "engine/lab/play/attacks.h"
#include "ui/controls/binding.h"
#include "ui/strings.h"
#include "ui/theme/theme.h"

#include <QAbstractItemView>
#include <QComboBox>
#include <QPainter>
#include <QStyledItemDelegate>

namespace edhoc::ui {
namespace {

constexpr int cardWidth = 600;
constexpr int cardHeight = 56;

class CardDelegate : public QStyledItemDelegate {
public:
    CardDelegate(const Document& document, QObject* parent)
        : QStyledItemDelegate(parent), document_(document) {}

    [[nodiscard]] QSize sizeHint(const QStyleOptionViewItem& /*option*/,
                                 const QModelIndex& /*index*/) const override {
        return {scaled(cardWidth), scaled(cardHeight)};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override {
        const AttackAccount& account =
            accountOf(static_cast<Attack>(index.row()), document_.trace().parameters.method);
        const Theme& colours = theme();
        const bool enabled = option.state.testFlag(QStyle::State_Enabled);
        const QRect area = option.rect.adjusted(10, 5, -10, -2);
        painter->fillRect(option.rect, option.state.testFlag(QStyle::State_Selected)
                                           ? colours.accentSoft
                                           : colours.canvas);
        painter->fillRect(option.rect.adjusted(0, option.rect.height() - 1, 0, 0), colours.panel);
        const auto write = [&](const QRect& rect, int flags, TextStyle style, const QColor& colour,
                               std::string_view text) {
            painter->setFont(fontOf(style));
            painter->setPen(enabled ? colour : colours.faint);
            painter->drawText(rect, flags, qs(text));
        };
        write(area, Qt::AlignLeft, TextStyle::Strong, colours.text, account.title);
        write(area, Qt::AlignRight, TextStyle::Small, colours.muted, account.source);
        write(area.adjusted(0, scaled(17), 0, 0), Qt::TextWordWrap, TextStyle::Small, colours.text,
              account.account);
    }

private:
    const Document& document_;
};

} // namespace

QWidget* makeAttackGallery(Document& document) {
    std::vector<Option> options;
    for (const Attack attack : allOf<Attack>())
        options.push_back(optionFor(&Settings::attack, attack, qs(accountOf(attack).title)));
    QComboBox* box = boundComboBox(document, "attack", QObject::tr("Attack"), options);
    box->setItemDelegate(new CardDelegate(document, box));
    box->view()->setMinimumWidth(scaled(cardWidth));
    onThemeChange(box, [box] { box->view()->setMinimumWidth(scaled(cardWidth)); });
    box->setPlaceholderText(QObject::tr("Moves of its own"));

    // While there are explicit moves, the box names no attack, and any choice replaces them.
    followScenario(document, box, [box, &document] {
        const QSignalBlocker blocker(box);
        box->setToolTip(tooltip(
            qs(accountOf(document.settings().attack, document.trace().parameters.method).account)));
        if (document.scenario().moves)
            box->setCurrentIndex(-1);
    });
    QObject::connect(box, &QComboBox::activated, box, [&document] { document.discardMoves(); });
    return box;
}

} // namespace edhoc::ui
