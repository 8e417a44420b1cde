#pragma once

#include "ui/document/document.h"

#include <QDialog>

class QGridLayout;
class QLabel;
class QLineEdit;

namespace edhoc::ui {

/// Own keys, identifiers, EAD and suite negotiation. Each valid keystroke takes effect at once.
class InputsDialog : public QDialog {
    Q_OBJECT
public:
    InputsDialog(Document& document, QWidget* parent);

private:
    struct TextInput {
        QString name, title, placeholder;
        std::function<QString(const Settings&)> read;
        /// Throws InputError.
        std::function<void(Settings&, const std::string&)> write;
        bool secret = false;
    };

    QLineEdit* makeEdit(const TextInput& input);
    void apply(const TextInput& input, const QString& text);
    void addHeading(const QString& text);
    void addRow(const QString& title, QWidget* control);
    void addOwnInputs();
    void addEad();
    void addNegotiation();

    Document& document_;
    QGridLayout* grid_;
    QLabel* problem_;
};

} // namespace edhoc::ui
