#include "ui/values/values_view.h"

#include "ui/controls/binding.h"
#include "ui/theme/theme.h"

#include <QHeaderView>
#include <QScopedValueRollback>
#include <QScrollBar>

namespace edhoc::ui {

ValuesView::ValuesView(Document& document) : document_(document), model_(new ValuesModel(this)) {
    setObjectName("values");
    setAccessibleName(tr("Values"));
    setModel(model_);
    setFrameShape(QFrame::NoFrame);
    setShowGrid(false);
    setWordWrap(false);
    setTabKeyNavigation(false);
    setSelectionBehavior(SelectRows);
    setSelectionMode(SingleSelection);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    verticalHeader()->hide();
    verticalHeader()->setMinimumSectionSize(18);
    horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    horizontalHeader()->setHighlightSections(false);
    horizontalHeader()->setSectionsClickable(false);
    horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    horizontalHeader()->setSectionResizeMode(0, QHeaderView::Fixed);
    followScale(this, [this] { fitType(); });

    const auto choose = [this] {
        if (!following_ && selectionModel()->hasSelection())
            document_.select(
                {.value = model_->valueAt(selectionModel()->selectedRows().front().row()),
                 .holder = ValuesModel::holderAt(currentIndex().column())});
    };
    connect(selectionModel(), &QItemSelectionModel::selectionChanged, this, choose);
    connect(this, &QTableView::clicked, this, choose);
    followLens(document, this, [this] { refresh(); });
}

void ValuesView::refresh() {
    const QScopedValueRollback guard(following_, true);
    const Lens& lens = document_.lens();
    const int position = verticalScrollBar()->value();
    const bool wasExcerpt = model_->isExcerpt();
    model_->setLens(lens);
    constexpr int adversarys = 1 + static_cast<int>(Holder::Adversary);
    if (isColumnHidden(adversarys) != lens.trace->observed || model_->isExcerpt() || wasExcerpt) {
        setColumnHidden(adversarys, lens.trace->observed);
        fitType();
    }
    verticalScrollBar()->setValue(position);
    const std::optional<int> row =
        lens.selection.value ? model_->rowOf(*lens.selection.value) : std::nullopt;
    if (!row)
        clearSelection();
    else if (!selectionModel()->isRowSelected(*row))
        setCurrentIndex(model_->index(*row, 0));
}

void ValuesView::fitType() {
    const bool large = model_->isExcerpt();
    setFont(fontOf(large ? TextStyle::Reading : TextStyle::Small));
    horizontalHeader()->setFont(font());
    setVerticalScrollBarPolicy(large ? Qt::ScrollBarAsNeeded : Qt::ScrollBarAlwaysOn);
    verticalHeader()->setDefaultSectionSize(scaled(large ? 28 : 18));
    horizontalHeader()->setFixedHeight(verticalHeader()->defaultSectionSize());
    fitPreviews();
}

void ValuesView::resizeEvent(QResizeEvent* event) {
    QTableView::resizeEvent(event);
    fitPreviews();
}

void ValuesView::fitPreviews() {
    int names = 0;
    if (model_->isExcerpt())
        for (int row = 0; row < model_->rowCount(); ++row)
            names = std::max(names, fontMetrics().horizontalAdvance(
                                        model_->index(row, 0).data().toString() + "  "));
    else
        names = fontMetrics().horizontalAdvance("OSCORE_Master_Secret");
    setColumnWidth(0, names + 9);
    const qreal columns = model_->columnCount() - 1 - horizontalHeader()->hiddenSectionCount();
    const qreal room = (viewport()->width() - columnWidth(0)) / columns - 7;
    const int characters =
        static_cast<int>(room / QFontMetricsF(model_->hexFont()).horizontalAdvance('0'));
    model_->setPreviewLength(static_cast<std::size_t>(std::max(1, (characters - 1) / 2)));
}

} // namespace edhoc::ui
