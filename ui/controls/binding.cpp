#include "ui/controls/binding.h"

#include "ui/strings.h"

#include <QAbstractItemView>
#include <QAction>
#include <QCheckBox>
#include <QStandardItemModel>

namespace edhoc::ui {
namespace {

template <typename Control>
Control* bindToggle(Control* control, Document& document, const QString& name,
                    const Toggle& toggle) {
    control->setObjectName(name);
    const auto update = [control, &document, toggle] {
        const bool on = toggle.isOn(document.settings());
        std::optional<QString> reason = toggle.whyFixed(document.settings());
        if (!reason)
            reason = document.whyImpossible([&](Settings& settings) { toggle.set(settings, !on); });
        const QSignalBlocker blocker(std::is_same_v<Control, QCheckBox> ? control : nullptr);
        control->setChecked(on);
        control->setEnabled(!reason);
        control->setToolTip(tooltip(reason.value_or(toggle.hint)));
    };
    const auto apply = [&document, toggle, update](bool on) {
        if (document.change(toggle.label, [&](Settings& settings) { toggle.set(settings, on); }))
            update();
    };
    if constexpr (std::is_same_v<Control, QCheckBox>)
        QObject::connect(control, &QCheckBox::toggled, control, apply);
    else
        QObject::connect(control, &QAction::triggered, control, apply);
    followScenario(document, control, update);
    return control;
}

} // namespace

Toggle toggleFor(bool Settings::*member, QString label, QString hint) {
    return {std::move(label), std::move(hint),
            [member](const Settings& settings) { return settings.*member; },
            [member](Settings& settings, bool on) { settings.*member = on; }};
}

OptionBox::OptionBox(const char* name, const QString& title, std::vector<Option> options)
    : options_(std::move(options)) {
    for (const Option& option : options_)
        addItem(option.label);
    setObjectName(name);
    setAccessibleName(title);
    setMaxVisibleItems(count());
    connect(this, &QComboBox::currentIndexChanged, this, [this](int row) {
        if (row >= 0)
            choose(options_[static_cast<std::size_t>(row)].choose);
    });
}

void OptionBox::setReason(int row, const std::optional<QString>& reason) {
    QStandardItem* item = qobject_cast<QStandardItemModel*>(model())->item(row);
    item->setEnabled(!reason);
    item->setToolTip(tooltip(reason.value_or(options_[static_cast<std::size_t>(row)].hint)));
}

void OptionBox::showChoiceIn(const Settings& settings) {
    const QSignalBlocker blocker(this);
    for (int row = 0; row < count(); ++row) {
        setReason(row, std::nullopt);
        if (const Option& option = options_[static_cast<std::size_t>(row)];
            option.isChosen(settings)) {
            setCurrentIndex(row);
            setToolTip(tooltip(option.hint));
        }
    }
}

void OptionBox::showReasons() {
    for (int row = 0; row < count(); ++row)
        setReason(row, whyImpossible(options_[static_cast<std::size_t>(row)].choose));
}

void OptionBox::showPopup() {
    showReasons();
    view()->setMinimumWidth(std::max(view()->minimumWidth(), view()->sizeHintForColumn(0)));
    QComboBox::showPopup();
}

QComboBox* boundComboBox(Document& document, const char* name, const QString& title,
                         const std::vector<Option>& options) {
    auto* box = new OptionBox(name, title, options);
    const auto update = [box, &document] {
        box->showChoiceIn(document.settings());
        // Each keystroke makes a new definition, and each reason would compile it once more.
        if (document.settings().protocol().isBundled())
            box->showReasons();
    };
    box->whyImpossible = [&document](const Document::Edit& edit) {
        return document.whyImpossible(edit);
    };
    box->choose = [=, &document](const Document::Edit& edit) {
        if (document.change(title, edit))
            update();
    };
    followScenario(document, box, update);
    return box;
}

QCheckBox* boundCheckBox(Document& document, const QString& name, const Toggle& toggle) {
    return bindToggle(new QCheckBox(toggle.label), document, name, toggle);
}

QAction* boundAction(Document& document, const QString& name, const Toggle& toggle,
                     QObject* parent) {
    auto* action = new QAction(toggle.label, parent);
    action->setCheckable(true);
    return bindToggle(action, document, name, toggle);
}

void followScenario(Document& document, QObject* context, const std::function<void()>& update) {
    QObject::connect(&document, &Document::scenarioChanged, context, update);
    update();
}

void followLens(Document& document, QObject* context, const std::function<void()>& update) {
    QObject::connect(&document, &Document::lensChanged, context, update);
    update();
}

} // namespace edhoc::ui
