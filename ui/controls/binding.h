#pragma once

// Ties a control to the settings: using it changes them at once, a change of them updates it, and
// what would be impossible is disabled, with the reason as its tooltip.

#include "ui/document/document.h"

#include <QComboBox>

class QAction;
class QCheckBox;

namespace edhoc::ui {

using Holds = std::function<bool(const Settings&)>;

struct Option {
    QString label, hint;
    Holds isChosen;
    Document::Edit choose;
};

struct Toggle {
    QString label, hint;
    Holds isOn;
    std::function<void(Settings&, bool)> set;
    /// Why it cannot be changed, where the settings alone would not object.
    std::function<std::optional<QString>(const Settings&)> whyFixed = [](const Settings&) {
        return std::nullopt;
    };
};

template <typename Type>
Option optionFor(Type Settings::*member, Type value, QString label, QString hint = {}) {
    return {std::move(label), std::move(hint),
            [=](const Settings& settings) { return settings.*member == value; },
            [=](Settings& settings) { settings.*member = value; }};
}

template <typename Enum>
Toggle toggleFor(std::set<Enum> Settings::*member, Enum value, QString label, QString hint) {
    return {std::move(label), std::move(hint),
            [=](const Settings& settings) { return (settings.*member).contains(value); },
            [=](Settings& settings, bool on) {
                if (on)
                    (settings.*member).insert(value);
                else
                    (settings.*member).erase(value);
            }};
}

Toggle toggleFor(bool Settings::*member, QString label, QString hint);

/// Offers options for settings that its owner holds.
class OptionBox : public QComboBox {
public:
    OptionBox(const char* name, const QString& title, std::vector<Option> options);

    void showChoiceIn(const Settings& settings);
    /// Disables what is impossible. Opening the list does so too.
    void showReasons();
    void showPopup() override;

    std::function<std::optional<QString>(const Document::Edit&)> whyImpossible;
    std::function<void(const Document::Edit&)> choose;

private:
    void setReason(int row, const std::optional<QString>& reason);

    std::vector<Option> options_;
};

/// `title` names the control for undo and for screen readers.
QComboBox* boundComboBox(Document& document, const char* name, const QString& title,
                         const std::vector<Option>& options);
QCheckBox* boundCheckBox(Document& document, const QString& name, const Toggle& toggle);
QAction* boundAction(Document& document, const QString& name, const Toggle& toggle,
                     QObject* parent);

/// Calls `update` now and after each run.
void followScenario(Document& document, QObject* context, const std::function<void()>& update);
/// Calls `update` now and whenever what is shown changes.
void followLens(Document& document, QObject* context, const std::function<void()>& update);

} // namespace edhoc::ui
