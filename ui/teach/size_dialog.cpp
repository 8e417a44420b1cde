#include "ui/teach/size_dialog.h"

#include "ui/controls/binding.h"
#include "ui/controls/widgets.h"
#include "ui/figure/figure_view.h"
#include "ui/share/run_exhibits.h"

#include <QDialog>

namespace edhoc::ui {

QWidget* makeSizeDialog(Document& document, Sharing& sharing, QWidget* parent) {
    auto* dialog = new QDialog(parent);
    dialog->setObjectName("sizeDialog");
    dialog->setWindowTitle(titleOf(Diagram::Sizes));
    dialog->resize(fitted({1000, 560}, parent));
    QLabel* title = heading("");
    followScenario(document, title,
                   [title, &document] { title->setText(sizeCaption(document.settings())); });
    QWidget* buttons = sharing.buttonsFor(
        [&document] { return std::vector{sizesExhibit(document.settings())}; }, *dialog);
    auto* layout = new QVBoxLayout(dialog);
    layout->setContentsMargins({});
    layout->addWidget(pane(title, new FigureView(document, Diagram::Sizes), {buttons}));
    return dialog;
}

} // namespace edhoc::ui
