#include "ui/teach/size_dialog.h"

#include "ui/controls/binding.h"
#include "ui/controls/widgets.h"
#include "ui/figure/figure_view.h"
#include "ui/strings.h"

#include <QDialog>
#include <QPushButton>

namespace edhoc::ui {

QWidget* makeSizeDialog(Document& document, QAction* exportChart, QWidget* parent) {
    auto* dialog = new QDialog(parent);
    dialog->setObjectName("sizeDialog");
    dialog->setWindowTitle(titleOf(Diagram::Sizes));
    dialog->resize(QSize(1000, 560).expandedTo(parent->size() * 0.75));
    QLabel* title = heading("");
    followScenario(document, title,
                   [title, &document] { title->setText(sizeCaption(document.settings())); });
    QPushButton* button = pushButtonFor(exportChart);
    button->setText(QObject::tr("Export…"));
    button->setAutoDefault(false);
    auto* layout = new QVBoxLayout(dialog);
    layout->setContentsMargins({});
    layout->addWidget(pane(title, new FigureView(document, Diagram::Sizes), {button}));
    return dialog;
}

} // namespace edhoc::ui
