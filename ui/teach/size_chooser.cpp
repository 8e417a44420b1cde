#include "ui/teach/size_chooser.h"

#include "engine/lab/judge/configuration.h"
#include "ui/controls/protocol_bar.h"
#include "ui/controls/protocol_box.h"
#include "ui/controls/widgets.h"
#include "ui/figure/diagrams.h"
#include "ui/strings.h"

#include <QCheckBox>
#include <QFormLayout>
#include <QListWidget>
#include <QMenu>
#include <QPushButton>
#include <QSpinBox>

namespace edhoc::ui {

SizeChooser::SizeChooser(Document& document) : document_(document), list_(new QListWidget) {
    list_->setObjectName("sizeRows");
    list_->setAccessibleName(tr("Configurations"));
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setSpacing(1);
    list_->setMinimumHeight(60);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(10, 8, 10, 10);
    layout->addWidget(heading(tr("Configurations")));
    layout->addWidget(list_, 1);
    layout->addWidget(makeButtons());
    auto* form = new QFormLayout;
    form->setVerticalSpacing(4);
    layout->addLayout(form);
    addProtocolBox(*form);
    addBox(*form, "sizeMethod", tr("Method"), methodOptions());
    addBox(*form, "sizeSuite", tr("Suite"), suiteOptions());
    addBox(*form, "sizeCredential", tr("Credential"), credentialOptions());
    addMessage4Box(*form);
    form->addRow(heading(tr("Other headers in each frame")));
    for (std::size_t link = 0; link < document.sizeChoice().links.size(); ++link)
        addOverhead(*form, link);

    followScale(this, [this] { setFixedWidth(scaled(264)); });
    connect(list_, &QListWidget::currentRowChanged, this, &SizeChooser::refresh);
    connect(&document, &Document::lensChanged, this, [this] {
        if (isVisible())
            refresh();
    });
}

void SizeChooser::showEvent(QShowEvent* /*event*/) {
    refresh();
}

QWidget* SizeChooser::makeButtons() {
    auto* add = new QPushButton(tr("Add"));
    add->setObjectName("addSize");
    add->setToolTip(tooltip(tr("A copy of the chosen configuration, for you to change")));
    connect(add, &QPushButton::clicked, this, [this] {
        Rows all = rows();
        const int next = list_->currentRow() + 1;
        all.emplace(all.begin() + next, configurationOf(chosen()));
        setRows(std::move(all), next);
    });
    auto* remove = new QPushButton(tr("Remove"));
    remove->setObjectName("removeSize");
    connect(remove, &QPushButton::clicked, this, [this] {
        Rows all = rows();
        all.erase(all.begin() + list_->currentRow());
        setRows(std::move(all), list_->currentRow());
    });
    updates_.emplace_back([=, this] {
        add->setEnabled(list_->count() < static_cast<int>(maxConfigurations));
        remove->setEnabled(list_->count() > 1);
    });
    QPushButton* presets = makePresets();
    for (QPushButton* button : {add, remove, presets})
        button->setAutoDefault(false);
    QWidget* row = stacked(QBoxLayout::LeftToRight, {add, remove, presets}, nullptr);
    row->layout()->setSpacing(4);
    return row;
}

QPushButton* SizeChooser::makePresets() {
    auto* button = new QPushButton(tr("Sets"));
    button->setObjectName("sizeSets");
    button->setToolTip(tooltip(tr("Replace the list by a ready-made one")));
    auto* menu = new QMenu(button);
    button->setMenu(menu);
    menu->addAction(tr("This run and the usual ones"), this, [this] { setRows({}, 0); });
    const auto add = [&](const QString& title, const char* configurations) {
        menu->addAction(title, this, [=, this] {
            const std::vector<Settings> all = parseConfigurations(configurations);
            setRows({all.begin(), all.end()}, 0);
        });
    };
    add(tr("Table 1 of RFC 9528"), "stat-stat kid | stat-stat x5t | sig-sig kid | sig-sig x5t");
    add(tr("The methods"), "sig-sig | sig-stat | stat-sig | stat-stat | psk");
    add(tr("The kinds of credential"), "kid | x5t | kccs | x5chain");
    add(tr("The post-quantum suites"), "sig-sig 2 | sig-sig pq1 | sig-sig pq3 | psk pq1 | psk pq3");
    return button;
}

void SizeChooser::addProtocolBox(QFormLayout& form) {
    auto* box = new ProtocolBox("sizeProtocol", document_);
    box->whyImpossible = [this](const ProtocolBox::Protocol& protocol) {
        return whyImpossible(choiceOf(protocol));
    };
    connect(box, &ProtocolBox::chosen, this,
            [this](const ProtocolBox::Protocol& protocol) { change(choiceOf(protocol)); });
    updates_.emplace_back([this, box] { box->showProtocolOf(chosen()); });
    form.addRow(tr("Protocol"), box);
}

void SizeChooser::addBox(QFormLayout& form, const char* name, const QString& title,
                         const std::vector<Option>& options) {
    auto* box = new OptionBox(name, title, options);
    box->whyImpossible = [this](const Document::Edit& edit) { return whyImpossible(edit); };
    box->choose = [this](const Document::Edit& edit) { change(edit); };
    updates_.emplace_back([this, box] { box->showChoiceIn(chosen()); });
    form.addRow(title, box);
}

void SizeChooser::addMessage4Box(QFormLayout& form) {
    const Toggle toggle = message4Toggle();
    auto* box = new QCheckBox(toggle.label);
    box->setObjectName("sizeMessage4");
    const Document::Edit flip = [toggle](Settings& settings) {
        toggle.set(settings, !toggle.isOn(settings));
    };
    connect(box, &QCheckBox::clicked, this, [this, flip] { change(flip); });
    updates_.emplace_back([=, this] {
        const std::optional<QString> fixed = toggle.whyFixed(chosen());
        const std::optional<QString> reason = fixed ? fixed : whyImpossible(flip);
        box->setChecked(toggle.isOn(chosen()));
        box->setEnabled(!reason);
        box->setToolTip(tooltip(reason.value_or(toggle.hint)));
    });
    form.addRow("", box);
}

void SizeChooser::addOverhead(QFormLayout& form, std::size_t link) {
    const RadioLink& radio = document_.sizeChoice().links.at(link);
    auto* box = new QSpinBox;
    box->setObjectName(qs("overhead" + nameOf(radio.radio)));
    box->setRange(0, static_cast<int>(radio.frameSize()) - 1);
    box->setSuffix(tr(" of %1 bytes").arg(radio.frameSize()));
    box->setToolTip(tooltip(qs(RadioLink::usual(radio.radio).assumption())));
    form.addRow(qs(nameOf(radio.radio)), box);
    updates_.emplace_back([=, this] {
        const QSignalBlocker blocker(box);
        if (const auto bytes = static_cast<int>(document_.sizeChoice().links.at(link).overhead);
            bytes != box->value())
            box->setValue(bytes);
    });
    connect(box, &QSpinBox::valueChanged, this, [this, link](int bytes) {
        SizeChoice choice = document_.sizeChoice();
        choice.links.at(link).overhead = static_cast<std::size_t>(bytes);
        document_.setSizeChoice(std::move(choice));
    });
}

SizeChooser::Rows SizeChooser::rows() const {
    return document_.sizeChoice().rowsBeside(document_.settings());
}

void SizeChooser::setRows(Rows rows, int current) {
    document_.setSizeChoice({std::move(rows), document_.sizeChoice().links});
    list_->setCurrentRow(std::min(current, list_->count() - 1));
}

Settings SizeChooser::chosen() const {
    return rows().at(static_cast<std::size_t>(list_->currentRow())).value_or(document_.settings());
}

Settings SizeChooser::edited(const Document::Edit& edit) const {
    const Settings before = configurationOf(chosen());
    Settings wanted = before;
    edit(wanted);
    Settings fitting = reconciled(wanted, before);
    // A suite in which this build cannot compute can still be measured.
    Settings inWantedSuite = fitting;
    inWantedSuite.suite = wanted.suite;
    return whyUnmeasurable(inWantedSuite) ? fitting : inWantedSuite;
}

std::optional<QString> SizeChooser::whyImpossible(const Document::Edit& edit) const {
    const std::optional<std::string> reason = whyUnmeasurable(edited(edit));
    return reason ? std::optional(qs(*reason)) : std::nullopt;
}

void SizeChooser::change(const Document::Edit& edit) {
    Rows all = rows();
    if (!whyImpossible(edit))
        all.at(static_cast<std::size_t>(list_->currentRow())) = edited(edit);
    setRows(std::move(all), list_->currentRow());
}

void SizeChooser::refresh() {
    const QSignalBlocker blocker(list_);
    const Rows all = rows();
    const int count = static_cast<int>(all.size());
    const int current = std::clamp(list_->currentRow(), 0, count - 1);
    while (list_->count() > count)
        delete list_->takeItem(list_->count() - 1);
    for (int row = 0; row < count; ++row) {
        const SizeChoice::Row& entry = all[static_cast<std::size_t>(row)];
        if (row == list_->count())
            list_->addItem("");
        list_->item(row)->setText(entry ? configurationLabel(*entry) : tr("This run"));
    }
    list_->setCurrentRow(current);
    for (const auto& update : updates_)
        update();
}

} // namespace edhoc::ui
