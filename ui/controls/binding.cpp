#include "ui/controls/binding.h"

#include "ui/strings.h"

#include <QAbstractItemView>
#include <QAction>
#include <QCheckBox>
#include <QComboBox>
#include <QStandardItemModel>

namespace edhoc::ui {
namespace {

class OptionBox : public QComboBox {
public:
    std::function<void()> beforeOpening;

    void showPopup() override {
        beforeOpening();
        QComboBox::showPopup();
    }
};

template <typename Control>
Control* bindToggle(Control* control, Document& document, const QString& name,
                    const Toggle& toggle) {
    control->setObjectName(name);
    const auto update = [control, &document, toggle] {
        const bool on = toggle.isOn(document.settings());
        const auto reason =
            document.whyImpossible([&](Settings& settings) { toggle.set(settings, !on); });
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

QComboBox* boundComboBox(Document& document, const char* name, const QString& title,
                         const std::vector<Option>& options) {
    auto* box = new OptionBox;
    auto* model = new QStandardItemModel(box);
    for (const Option& option : options)
        model->appendRow(new QStandardItem(option.label));
    box->setModel(model);
    box->setObjectName(name);
    box->setAccessibleName(title);
    box->setMaxVisibleItems(model->rowCount());

    const auto update = [=, &document](bool withReasons) {
        const QSignalBlocker blocker(box);
        for (int row = 0; row < model->rowCount(); ++row) {
            const Option& option = options[static_cast<std::size_t>(row)];
            const std::optional<QString> reason =
                withReasons ? document.whyImpossible(option.choose) : std::nullopt;
            model->item(row)->setEnabled(!reason);
            model->item(row)->setToolTip(tooltip(reason.value_or(option.hint)));
            if (option.isChosen(document.settings())) {
                box->setCurrentIndex(row);
                box->setToolTip(tooltip(option.hint));
            }
        }
    };
    QObject::connect(box, &QComboBox::currentIndexChanged, box, [=, &document](int row) {
        if (row >= 0 && document.change(title, options[static_cast<std::size_t>(row)].choose))
            update(true);
    });
    // Each keystroke makes a new definition, and each reason would compile it once more.
    box->beforeOpening = [update] { update(true); };
    followScenario(document, box,
                   [update, &document] { update(document.settings().protocol().isBundled()); });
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
