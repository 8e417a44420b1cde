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
    setFont(fontOf(TextStyle::Small));
    setShowGrid(false);
    setWordWrap(false);
    setTabKeyNavigation(false);
    setSelectionBehavior(SelectRows);
    setSelectionMode(SingleSelection);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    verticalHeader()->hide();
    verticalHeader()->setMinimumSectionSize(18);
    verticalHeader()->setDefaultSectionSize(18);
    horizontalHeader()->setFont(fontOf(TextStyle::Small));
    horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    horizontalHeader()->setHighlightSections(false);
    horizontalHeader()->setSectionsClickable(false);
    horizontalHeader()->setFixedHeight(18);
    horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    horizontalHeader()->setSectionResizeMode(0, QHeaderView::Fixed);
    const int nameWidth = qCeil(widthOf("OSCORE_Master_Secret", TextStyle::Small)) + 7;
    setColumnWidth(0, nameWidth);
    setMinimumWidth(nameWidth + 3 * (qCeil(widthOf(tr("Adversary"), TextStyle::Small)) + 6) + 9);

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
    model_->setLens(lens);
    setColumnHidden(1 + static_cast<int>(Holder::Adversary), lens.trace->observed);
    verticalScrollBar()->setValue(position);
    const std::optional<int> row =
        lens.selection.value ? model_->rowOf(*lens.selection.value) : std::nullopt;
    if (!row)
        clearSelection();
    else if (!selectionModel()->isRowSelected(*row))
        setCurrentIndex(model_->index(*row, 0));
}

void ValuesView::resizeEvent(QResizeEvent* event) {
    QTableView::resizeEvent(event);
    const qreal room = (viewport()->width() - columnWidth(0)) / 3.0 - 7;
    const int characters = static_cast<int>(room / widthOf("0", TextStyle::Mono));
    model_->setPreviewLength(static_cast<std::size_t>(std::max(1, (characters - 1) / 2)));
}

} // namespace edhoc::ui
