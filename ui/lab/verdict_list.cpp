#include "ui/lab/verdict_list.h"

#include "engine/lab/play/attacks.h"
#include "engine/lab/prose/property_accounts.h"
#include "ui/controls/binding.h"
#include "ui/controls/widgets.h"
#include "ui/figure/diagrams.h"
#include "ui/strings.h"
#include "ui/theme/glyph.h"

#include <QBoxLayout>
#include <QListWidget>
#include <QPainter>
#include <QScrollArea>
#include <QStyledItemDelegate>

namespace edhoc::ui {
namespace {

constexpr int rowHeight = 20;
constexpr int outcomeRole = Qt::UserRole;
/// It holds only because the adversary leaves a key unused.
constexpr int sparedRole = Qt::UserRole + 1;
constexpr int wordRole = Qt::UserRole + 2;

const Threat* threatTo(Property property, const Document& document) {
    for (const Threat& threat : document.threats())
        if (contains(threat.spared, property))
            return &threat;
    return nullptr;
}

QString reasonFor(const Verdict& verdict, const Document& document) {
    const Threat* threat = threatTo(verdict.property, document);
    return qs(verdict.text) + (threat == nullptr
                                   ? QString()
                                   : ' ' + QObject::tr("That is so in this run only: it fails "
                                                       "under the attack \"%1\".")
                                               .arg(qs(accountOf(threat->attack).title)));
}

class VerdictDelegate : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    [[nodiscard]] QSize sizeHint(const QStyleOptionViewItem& /*option*/,
                                 const QModelIndex& /*index*/) const override {
        return {100, scaled(rowHeight)};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override {
        const auto outcome = static_cast<Outcome>(index.data(outcomeRole).toInt());
        const Theme& colours = theme();
        const bool selected = option.state.testFlag(QStyle::State_Selected);
        const std::array fills{colours.panel, colours.warningSoft, colours.dangerSoft};
        painter->setRenderHint(QPainter::Antialiasing);
        painter->setPen(selected ? QPen(colours.accent, 1.5) : Qt::NoPen);
        painter->setBrush(fills.at(static_cast<std::size_t>(outcome)));
        painter->drawRoundedRect(QRectF(option.rect).adjusted(1, 1, -1, -1), 4, 4);
        const bool spared = index.data(sparedRole).toBool();
        const QColor ink = spared ? colours.warning : colourOf(outcome);
        paintGlyph(*painter, glyphOf(outcome),
                   QRect(option.rect.topLeft() + QPoint(scaled(4), scaled(4)),
                         QSize(scaled(12), scaled(12))),
                   ink);

        const QRect area = option.rect.adjusted(scaled(20), 0, -5, 0);
        painter->setFont(fontOf(TextStyle::Small));
        painter->setPen(colours.text);
        painter->drawText(area, Qt::AlignVCenter, index.data().toString());
        painter->setFont(
            fontOf(outcome == Outcome::Holds ? TextStyle::Small : TextStyle::SmallStrong));
        painter->setPen(ink);
        painter->drawText(area, Qt::AlignVCenter | Qt::AlignRight, index.data(wordRole).toString());
    }
};

} // namespace

QWidget* makeVerdictList(Document& document) {
    auto* list = new QListWidget;
    list->setObjectName("verdicts");
    list->setAccessibleName(QObject::tr("Properties"));
    list->setFrameShape(QFrame::NoFrame);
    list->viewport()->setAutoFillBackground(false);
    list->setItemDelegate(new VerdictDelegate(list));
    list->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    for (const Property property : allOf<Property>())
        list->addItem(qs(accountOf(property).title));
    const auto fitRows = [list] {
        list->doItemsLayout();
        list->setFixedHeight(list->count() * scaled(rowHeight));
    };
    fitRows();
    onThemeChange(list, fitRows);

    QLabel* reason = plainLabel("", TextStyle::Small);
    reason->setObjectName("reason");
    reason->setWordWrap(true);
    reason->setAlignment(Qt::AlignTop);
    reason->setContentsMargins(3, 3, 0, 0);
    auto* scroller = new QScrollArea;
    scroller->setFrameShape(QFrame::NoFrame);
    scroller->setFocusPolicy(Qt::NoFocus);
    scroller->setWidgetResizable(true);
    scroller->setMinimumHeight(30);
    scroller->setWidget(reason);

    QObject::connect(list, &QListWidget::itemSelectionChanged, list, [list, &document] {
        if (!list->selectedItems().isEmpty())
            document.select(
                {.property = static_cast<Property>(list->row(list->selectedItems().front()))});
    });
    followScenario(document, list, [list, &document] {
        for (const Verdict& verdict : document.trace().verdicts) {
            QListWidgetItem* item = list->item(static_cast<int>(verdict.property));
            item->setData(outcomeRole, static_cast<int>(verdict.outcome));
            const bool spared = threatTo(verdict.property, document) != nullptr;
            item->setData(sparedRole, spared);
            const QString word =
                spared ? QObject::tr("holds here") : outcomeWord(verdict, document.lens());
            item->setData(wordRole, word);
            item->setData(Qt::AccessibleTextRole, item->text() + ": " + word);
            item->setToolTip(tooltip(reasonFor(verdict, document)));
        }
    });
    followLens(document, list, [=, &document] {
        const Lens& lens = document.lens();
        if (lens.trace->observed)
            return;
        const QSignalBlocker blocker(list);
        if (lens.selection.property)
            list->setCurrentRow(static_cast<int>(*lens.selection.property));
        else
            list->clearSelection();
        const std::optional<Property> chosen = lens.selection.property;
        reason->setText(chosen ? qs(accountOf(*chosen).title) + ": " +
                                     reasonFor(*lens.trace->verdict(*chosen), document)
                               : QObject::tr("Select a property for its reason."));
    });

    auto* both = new QWidget;
    auto* layout = new QVBoxLayout(both);
    layout->setContentsMargins({});
    layout->setSpacing(2);
    layout->addWidget(list);
    layout->addWidget(scroller, 1);
    return both;
}

} // namespace edhoc::ui
