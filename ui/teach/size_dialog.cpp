#include "ui/teach/size_dialog.h"

#include "ui/controls/widgets.h"
#include "ui/figure/figure_view.h"
#include "ui/share/run_exhibits.h"
#include "ui/teach/size_chooser.h"

#include <QDialog>

namespace edhoc::ui {

QWidget* makeSizeView(Document& document) {
    // It fits the width, and gives up a little of its size before it scrolls.
    const auto fit = [&document](QSizeF room, qreal bar) {
        Figure figure = sizeFigure(document.sizeChoice(), document.settings());
        const qreal wide = std::min((room.width() - bar) / figure.size.width(), 2 * textScale());
        const qreal whole = room.height() / figure.size.height();
        const qreal scale = whole >= 0.85 * textScale() ? std::min(wide, whole) : wide;
        return FigureView::Fitted{std::move(figure), std::max(scale, 0.7), true};
    };
    auto* view = new FigureView(document, fit, FigureView::Drawn::WhileVisible);
    view->setAccessibleName(QObject::tr("Size chart"));
    view->setAccessibleDescription({});
    return view;
}

QWidget* makeSizeDialog(Document& document, Sharing& sharing, QWidget* parent) {
    const auto exhibit = [&document] {
        return sizesExhibit(document.sizeChoice(), document.settings());
    };
    auto* dialog = new QDialog(parent);
    dialog->setObjectName("sizeDialog");
    dialog->setWindowTitle(QObject::tr("Size chart"));
    dialog->resize(fitted({1180, 640}, parent));
    QWidget* view = makeSizeView(document);
    view->setObjectName("sizeChart");
    QWidget* buttons = sharing.buttonsFor([exhibit] { return std::vector{exhibit()}; }, *dialog);
    auto* layout = new QHBoxLayout(dialog);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(new SizeChooser(document));
    layout->addWidget(divider(Qt::Vertical));
    layout->addWidget(pane(heading(exhibit().title), view, {buttons}), 1);
    return dialog;
}

} // namespace edhoc::ui
