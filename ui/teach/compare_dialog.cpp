#include "ui/teach/compare_dialog.h"

#include "engine/lab/prose/property_accounts.h"
#include "ui/controls/binding.h"
#include "ui/controls/protocol_bar.h"
#include "ui/controls/widgets.h"
#include "ui/figure/figure_view.h"
#include "ui/figure/schedule_layout.h"
#include "ui/inspector/html.h"
#include "ui/lab/adversary_panel.h"
#include "ui/lab/attack_gallery.h"
#include "ui/strings.h"

#include <QButtonGroup>
#include <QCheckBox>
#include <QComboBox>
#include <QStackedWidget>
#include <QTextBrowser>
#include <QToolButton>

namespace edhoc::ui {
namespace {

constexpr std::array comparedDiagrams{Diagram::Sequence, Diagram::KeySchedule, Diagram::Verdicts};

void vary(Settings& settings) {
    if (!settings.remedies.empty() || !settings.weakenings.empty()) {
        settings.remedies.clear();
        settings.weakenings.clear();
    } else if (settings.attack == Attack::SubstitutePeer) {
        settings.remedies = {Remedy::IntendedPeer};
    } else if (settings.attack == Attack::DropMessage3 && settings.revision == Revision::Rfc9528) {
        settings.message4 = !settings.message4;
    } else {
        settings.method = settings.method == Method::SigSig ? Method::StatStat : Method::SigSig;
    }
}

/// A name and how it differs, for each mark in the diagram.
QList<std::pair<QString, QString>> marksOf(const Lens& lens, Diagram diagram) {
    QList<std::pair<QString, QString>> marks;
    const Trace& trace = *lens.trace;
    if (diagram == Diagram::Sequence)
        for (const auto& [message, how] : lens.differences->messages)
            marks.append({qs(nameOf(trace.messages[message].kind) + ":"), qs(how + ".")});
    if (diagram == Diagram::KeySchedule)
        for (const auto& [value, how] : lens.differences->values)
            if (layoutOf(*lens.schedule()).nodes.contains(value))
                marks.append({lens.name(value), qs(how + ".")});
    if (diagram == Diagram::Verdicts)
        for (const Property property : lens.differences->verdicts)
            marks.append(
                {qs(cat(accountOf(property).title, ":")), qs(trace.verdict(property)->text)});
    return marks;
}

} // namespace

CompareDialog::CompareDialog(const Document& document, QWidget* parent)
    : QDialog(parent), documents_{Document(document.scenario()), Document(document.scenario())},
      tabs_(new QButtonGroup(this)) {
    setObjectName("compareDialog");
    setWindowTitle(tr("Compare two scenarios"));
    setAttribute(Qt::WA_DeleteOnClose);
    resize(parent->size() - QSize(24, 24));
    documents_[1].change({}, vary);

    auto* bar = new QHBoxLayout;
    bar->setContentsMargins(10, 6, 10, 6);
    bar->setSpacing(2);
    for (const Diagram diagram : comparedDiagrams) {
        QToolButton* tab = tabButton(qPrintable(QString("compareTab%1").arg(bar->count())), "");
        tab->setFixedHeight(26);
        tab->setChecked(diagram == Diagram::Sequence);
        tabs_->addButton(tab, bar->count());
        bar->addWidget(tab);
    }
    bar->addStretch();
    bar->addWidget(plainLabel(tr("≠ marks what differs in structure, size or knowledge."),
                              TextStyle::Small, &Theme::muted));
    auto* sides = new QHBoxLayout;
    sides->setSpacing(0);
    sides->addWidget(makeSide(0), 1);
    sides->addWidget(divider(Qt::Vertical));
    sides->addWidget(makeSide(1), 1);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addLayout(bar);
    layout->addWidget(divider());
    layout->addLayout(sides, 1);

    for (Document& side : documents_) {
        side.setHideSecrets(document.lens().hideSecrets);
        connect(&side, &Document::scenarioChanged, this, &CompareDialog::compare);
        connect(&document, &Document::lensChanged, &side,
                [&] { side.setHideSecrets(document.lens().hideSecrets); });
        onThemeChange(&side, [&side] { emit side.lensChanged(); });
    }
    connect(tabs_, &QButtonGroup::idClicked, this, &CompareDialog::describe);
    compare();
}

CompareDialog::~CompareDialog() {
    // They refer to the documents, which would go first.
    qDeleteAll(findChildren<QWidget*>(Qt::FindDirectChildrenOnly));
}

QWidget* CompareDialog::makeSide(std::size_t side) {
    Document& document = documents_.at(side);
    auto* controls = new QWidget;
    auto* rows = new QVBoxLayout(controls);
    rows->setContentsMargins(10, 7, 10, 7);
    rows->setSpacing(5);
    const auto addRow = [&](const QList<QWidget*>& widgets) {
        auto* row = new QHBoxLayout;
        row->setSpacing(6);
        for (QWidget* widget : widgets)
            row->addWidget(widget);
        row->addStretch();
        rows->addLayout(row);
    };
    QList<QWidget*> protocol;
    for (const auto& [title, box] : protocolChoices(document))
        protocol << box;
    addRow(protocol << message4Box(document));
    addRow({makeAttackGallery(document), intendedPeerBox(document), variationsButton(document)});

    views_.at(side) = new QStackedWidget;
    for (const Diagram diagram : comparedDiagrams)
        views_.at(side)->addWidget(new FigureView(document, diagram));
    QTextBrowser* account = accounts_.at(side) = html::makePage("differences");
    account->setAccessibleName(tr("Differences"));
    account->setFixedHeight(86);
    account->document()->setDocumentMargin(8);
    account->viewport()->setAutoFillBackground(false);
    QWidget* all =
        stacked(QBoxLayout::TopToBottom, {controls, divider(), views_.at(side), divider(), account},
                views_.at(side));
    all->setObjectName(side == 0 ? "left" : "right");
    return all;
}

void CompareDialog::compare() {
    for (std::size_t side = 0; side < 2; ++side)
        documents_.at(side).setDifferences(
            differencesOf(documents_.at(side).trace(), documents_.at(1 - side).trace()));
    describe();
}

void CompareDialog::describe() {
    for (const Diagram diagram : comparedDiagrams) {
        const qsizetype count = std::max(marksOf(documents_[0].lens(), diagram).size(),
                                         marksOf(documents_[1].lens(), diagram).size());
        tabs_->button(static_cast<int>(diagram))
            ->setText(count == 0 ? tr("%1: the same").arg(titleOf(diagram))
                                 : tr("%1: %2 ≠").arg(titleOf(diagram)).arg(count));
    }
    for (std::size_t side = 0; side < 2; ++side) {
        views_.at(side)->setCurrentIndex(tabs_->checkedId());
        QStringList lines;
        for (const auto& [name, how] :
             marksOf(documents_.at(side).lens(), static_cast<Diagram>(tabs_->checkedId())))
            lines << "<b>" + name.toHtmlEscaped() + "</b> " + how.toHtmlEscaped();
        accounts_.at(side)->setHtml(
            lines.isEmpty() ? tr("Nothing here is missing or different on the other side.")
                            : lines.join("<br>"));
    }
}

} // namespace edhoc::ui
