#include "ui/inspector/inspector.h"

#include "ui/controls/binding.h"
#include "ui/controls/html.h"
#include "ui/controls/widgets.h"
#include "ui/inspector/bytes_view.h"
#include "ui/inspector/pages.h"

#include <QBoxLayout>
#include <QButtonGroup>
#include <QEvent>
#include <QScrollBar>
#include <QStackedWidget>
#include <QTextBrowser>
#include <QToolButton>

namespace edhoc::ui {
namespace {

Page pageFor(const Document& document, bool withFormula) {
    const Lens& lens = document.lens();
    const Selection& selection = lens.selection;
    if (selection.property)
        return verdictPage(lens, *lens.trace->verdict(*selection.property), withFormula);
    if (selection.value)
        return valuePage(lens, *selection.value);
    if (const auto message = lens.selectedMessage())
        return messagePage(lens, *message);
    if (selection.event && lens.sees(*selection.event))
        return eventPage(lens, *selection.event);
    return overviewPage(document);
}

} // namespace

Inspector::Inspector(Document& document, const Actions& actions)
    : document_(document), edit_(actions.editFormula), title_(heading("")),
      tabs_(new QButtonGroup(this)), stack_(new QStackedWidget), about_(html::makePage("about")),
      notation_(html::makePage("notation")) {
    about_->setAccessibleName(tr("About the selection"));
    notation_->setAccessibleName(tr("Diagnostic notation"));
    title_->setObjectName("inspectorTitle");
    title_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    title_->installEventFilter(this);
    for (QTextBrowser* page : {about_, notation_}) {
        page->document()->setDocumentMargin(3);
        page->setFrameShape(QFrame::NoFrame);
        auto* margin = new QWidget;
        auto* layout = new QHBoxLayout(margin);
        layout->setContentsMargins(7, 0, 0, 0);
        layout->addWidget(page);
        stack_->addWidget(margin);
    }
    stack_->insertWidget(Fields, makeBytesView(document));

    QList<QWidget*> controls;
    const std::array<std::pair<const char*, QString>, 3> names{
        {{"aboutTab", tr("About")}, {"bytesTab", tr("Bytes")}, {"cborTab", tr("CBOR")}}};
    for (const auto& [name, text] : names) {
        QToolButton* tab = tabButton(name, text);
        tabs_->addButton(tab, static_cast<int>(controls.size()));
        controls << tab;
    }
    controls << divider(Qt::Vertical) << buttonFor(actions.copy, Qt::ToolButtonTextOnly);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(pane(title_, stack_, smallControls(controls)));

    connect(tabs_, &QButtonGroup::idClicked, this, [this](int tab) {
        wanted_ = static_cast<Tab>(tab);
        refresh();
    });
    connect(about_, &QTextBrowser::anchorClicked, this, &Inspector::follow);
    followLens(document, this, [this] { refresh(); });
}

void Inspector::dedicateTo(std::optional<Tab> tab) {
    if (std::exchange(dedicated_, tab) == tab)
        return;
    wanted_ = tab.value_or(wanted_);
    for (QTextBrowser* page : {about_, notation_})
        page->setFont(fontOf(tab ? TextStyle::Reading : TextStyle::Body));
    refresh();
}

void Inspector::fitTitle() {
    title_->setText(
        title_->fontMetrics().elidedText(wholeTitle_, Qt::ElideMiddle, title_->width()));
}

bool Inspector::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize || event->type() == QEvent::FontChange)
        fitTitle();
    return false;
}

void Inspector::follow(const QUrl& link) {
    if (link.scheme() == "value") {
        document_.select({static_cast<Value>(link.path().toInt())});
        return;
    }
    if (link.scheme() == "edit") {
        edit_->trigger();
        return;
    }
    withFormula_ = !withFormula_;
    refresh();
    about_->verticalScrollBar()->setValue(about_->verticalScrollBar()->maximum());
}

void Inspector::refresh() {
    const Lens& lens = document_.lens();
    // A click in a message is about its bytes; a click on a key is about its formula.
    if (lens.selection != shownSelection_ && wanted_ != Notation)
        wanted_ = dedicated_.value_or(lens.selection.message ? Fields : About);
    shownSelection_ = lens.selection;

    const Page page = pageFor(document_, withFormula_);
    const QString notation = diagnosticPage(lens);
    title_->setToolTip(tooltip(page.title));
    wholeTitle_ = page.title;
    fitTitle();
    tabs_->button(Fields)->setEnabled(lens.selectedMessage().has_value());
    tabs_->button(Notation)->setEnabled(!notation.isEmpty());
    const Tab tab = tabs_->button(wanted_)->isEnabled() ? wanted_ : About;
    tabs_->button(tab)->setChecked(true);
    stack_->setCurrentIndex(tab);

    if (page.html != shownHtml_)
        about_->setHtml(shownHtml_ = page.html);
    if (tab == Notation)
        notation_->setHtml(notation);
    else if (!notation_->document()->isEmpty())
        notation_->clear();
}

} // namespace edhoc::ui
