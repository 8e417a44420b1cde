#pragma once

#include "engine/trace/trace.h"

#include <QDialog>

class QComboBox;
class QLabel;
class QPlainTextEdit;

namespace edhoc::ui {

/// Edits a message as it is on the wire: one field, or all its bytes.
class EditDialog : public QDialog {
    Q_OBJECT
public:
    EditDialog(const Message& message, const QStringList& targets, int usualTarget,
               QWidget* parent);

    [[nodiscard]] const Bytes& bytes() const { return edited_; }
    [[nodiscard]] std::size_t target() const;

private:
    void addParts(const std::vector<Field>& fields, bool encrypted);
    void showPart();
    bool applyText();

    Bytes original_, edited_;
    /// In `edited_`; the first is the whole message.
    std::vector<Span> spans_;
    QComboBox *parts_, *targets_;
    QPlainTextEdit* hex_;
    QLabel* status_;
};

} // namespace edhoc::ui
