#include "ui/teach/compare_dialog.h"

#include "ui/controls/binding.h"
#include "ui/controls/protocol_bar.h"
#include "ui/controls/widgets.h"
#include "ui/editor/lines.h"
#include "ui/figure/figure_view.h"
#include "ui/lab/adversary_panel.h"
#include "ui/lab/attack_gallery.h"
#include "ui/strings.h"

#include <QButtonGroup>
#include <QCheckBox>
#include <QComboBox>
#include <QSplitter>
#include <QStackedWidget>
#include <QTableWidget>
#include <QToolButton>

namespace edhoc::ui {
namespace {

constexpr std::array comparedDiagrams{Diagram::Sequence, Diagram::KeySchedule, Diagram::Verdicts};

void vary(Settings& settings) {
    if (!settings.protocol().isBundled()) {
        settings.use(baseOf(settings.protocol()));
    } else if (!settings.remedies.empty() || !settings.weakenings.empty()) {
        settings.remedies.clear();
        settings.weakenings.clear();
    } else if (settings.attack == Attack::SubstitutePeer) {
        settings.remedies = {Remedy::IntendedPeer};
    } else if (settings.attack == Attack::DropMessage3 && settings.protocol().hasMessage4()) {
        settings.message4 = !settings.message4;
    } else if (settings.resume) {
        settings.resume = false;
    } else if (suiteById(settings.suite).usesKem()) {
        settings.suite = settings.protocol().usualSuite();
    } else {
        settings.method = settings.method == Method::SigSig ? Method::StatStat : Method::SigSig;
    }
}

} // namespace

CompareDialog::CompareDialog(const Document& document, Sharing& sharing, QWidget* parent)
    : QDialog(parent), documents_{Document(document.scenario()), Document(document.scenario())},
      tabs_(new QButtonGroup(this)), differences_(makeTableView("differences", tr("Differences"))) {
    setObjectName("compareDialog");
    setWindowTitle(tr("Compare two scenarios"));
    setAttribute(Qt::WA_DeleteOnClose);
    resize((parent->size() - QSize(24, 24)).boundedTo(fitted(parent->size(), parent)));
    documents_[1].change({}, vary);

    auto* bar = new QHBoxLayout;
    bar->setContentsMargins(10, 6, 10, 6);
    bar->setSpacing(2);
    for (const Diagram diagram : comparedDiagrams) {
        QToolButton* tab = tabButton(qPrintable(QString("compareTab%1").arg(bar->count())), "");
        tab->setFixedHeight(scaled(26));
        tab->setChecked(diagram == Diagram::Sequence);
        tabs_->addButton(tab, bar->count());
        bar->addWidget(tab);
    }
    bar->addStretch();
    bar->addWidget(sharing.buttonsFor([this] { return exhibitsOf(diagram(), runs()); }, *this));
    auto* both = new QWidget;
    auto* sides = new QHBoxLayout(both);
    sides->setContentsMargins({});
    sides->setSpacing(0);
    sides->addWidget(makeSide(0), 1);
    sides->addWidget(divider(Qt::Vertical));
    sides->addWidget(makeSide(1), 1);
    auto* body = new QSplitter(Qt::Vertical);
    body->setChildrenCollapsible(false);
    body->addWidget(both);
    QWidget* below = stacked(QBoxLayout::TopToBottom, {differences_}, differences_);
    below->layout()->setContentsMargins(8, 0, 8, 0);
    body->addWidget(below);
    body->setSizes({7200, 2800});
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addLayout(bar);
    layout->addWidget(divider());
    layout->addWidget(body, 1);

    for (Document& side : documents_) {
        side.setHideSecrets(document.lens().hideSecrets);
        connect(&side, &Document::scenarioChanged, this, &CompareDialog::compare);
        connect(&document, &Document::lensChanged, &side,
                [&] { side.setHideSecrets(document.lens().hideSecrets); });
        onThemeChange(&side, [&side] { emit side.lensChanged(); });
    }
    onThemeChange(this, [this] { describe(); });
    connect(tabs_, &QButtonGroup::idClicked, this, &CompareDialog::describe);
    compare();
    // Most edits leave the messages' fields as they are.
    if (!document.settings().protocol().isBundled() &&
        differencesIn(Diagram::Sequence, runs()).rows.empty())
        tabs_->button(static_cast<int>(Diagram::KeySchedule))->click();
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
        for (QWidget* widget : widgets) {
            // On a small screen a list gives up the end of its text.
            if (widget->inherits("QComboBox"))
                widget->setMinimumWidth(scaled(widget->objectName() == "method" ? 116 : 64));
            row->addWidget(widget);
        }
        row->addStretch();
        rows->addLayout(row);
    };
    QList<QWidget*> protocol;
    for (const auto& [title, box] : protocolChoices(document))
        protocol << box;
    addRow(protocol << message4Box(document));
    addRow({makeAttackGallery(document), intendedPeerBox(document), variationsButton(document),
            resumeBox(document)});

    views_.at(side) = new QStackedWidget;
    for (const Diagram diagram : comparedDiagrams)
        views_.at(side)->addWidget(new FigureView(document, diagram, &documents_.at(1 - side)));
    QWidget* all =
        stacked(QBoxLayout::TopToBottom, {controls, divider(), views_.at(side)}, views_.at(side));
    all->setObjectName(side == 0 ? "left" : "right");
    return all;
}

void CompareDialog::compare() {
    for (std::size_t side = 0; side < 2; ++side)
        documents_.at(side).setDifferences(
            differencesOf(documents_.at(side).trace(), documents_.at(1 - side).trace()));
    describe();
}

ComparedRuns CompareDialog::runs() const {
    return {{{documents_[0].scenario(), documents_[0].lens()},
             {documents_[1].scenario(), documents_[1].lens()}}};
}

Diagram CompareDialog::diagram() const {
    return static_cast<Diagram>(tabs_->checkedId());
}

void CompareDialog::describe() {
    for (const Diagram each : comparedDiagrams) {
        Table table = differencesIn(each, runs());
        tabs_->button(static_cast<int>(each))
            ->setText(table.rows.empty()
                          ? tr("%1: the same").arg(titleOf(each))
                          : tr("%1: %2 ≠").arg(titleOf(each)).arg(table.rows.size()));
        if (each != diagram())
            continue;
        if (table.rows.empty())
            table.rows.push_back({{tr("None")}, {}, {}});
        fill(*differences_, table);
    }
    for (QStackedWidget* views : views_)
        views->setCurrentIndex(tabs_->checkedId());
}

} // namespace edhoc::ui
