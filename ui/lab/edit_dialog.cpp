#include "ui/lab/edit_dialog.h"

#include "ui/controls/widgets.h"
#include "ui/document/lens.h"
#include "ui/strings.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QPlainTextEdit>
#include <QPushButton>

namespace edhoc::ui {

EditDialog::EditDialog(const Message& message, const QStringList& targets, int usualTarget,
                       QWidget* parent)
    : QDialog(parent), original_(message.bytes),
      edited_(message.bytes), spans_{{0, message.bytes.size()}}, parts_(new QComboBox),
      targets_(new QComboBox), hex_(new QPlainTextEdit), status_(plainLabel()) {
    setObjectName("editDialog");
    setWindowTitle(tr("Edit %1").arg(qs(nameOf(message.kind))));
    setMinimumWidth(480);
    parts_->setObjectName("part");
    parts_->addItem(tr("The whole message"));
    addParts(message.fields, false);
    targets_->addItems(targets);
    targets_->setCurrentIndex(usualTarget);
    hex_->setObjectName("hex");
    hex_->setFont(fontOf(TextStyle::Mono));
    hex_->setTabChangesFocus(true);
    hex_->setFixedHeight(120);
    status_->setObjectName("status");
    status_->setWordWrap(true);
    status_->setMinimumHeight(32);

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    QPushButton* send = buttons->addButton(tr("Deliver"), QDialogButtonBox::AcceptRole);
    send->setObjectName("send");
    auto* form = new QFormLayout(this);
    form->addRow(tr("Field"), parts_);
    form->addRow(tr("Bytes"), hex_);
    form->addRow(" ", status_);
    form->addRow(tr("To"), targets_);
    form->addRow(buttons);

    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(parts_, &QComboBox::currentIndexChanged, this, &EditDialog::showPart);
    connect(hex_, &QPlainTextEdit::textChanged, this,
            [this, send] { send->setEnabled(applyText()); });
    showPart();
}

std::size_t EditDialog::target() const {
    return static_cast<std::size_t>(targets_->currentIndex());
}

void EditDialog::addParts(const std::vector<Field>& fields, bool encrypted) {
    for (const Field& field : fields) {
        parts_->addItem(encrypted ? tr("%1, as encrypted").arg(qs(field.name)) : qs(field.name));
        spans_.push_back(field.span);
        addParts(field.children, encrypted || isCiphertext(field));
    }
}

void EditDialog::showPart() {
    const Bytes part = slice(edited_, spans_.at(static_cast<std::size_t>(parts_->currentIndex())));
    hex_->setPlainText(
        QByteArray(reinterpret_cast<const char*>(part.data()), std::ssize(part)).toHex(' '));
}

bool EditDialog::applyText() {
    Bytes typed;
    try {
        typed = fromHex(hex_->toPlainText().toStdString());
    } catch (const InputError& error) {
        setInk(*status_, &Theme::danger);
        status_->setText(qs(error.what()));
        return false;
    }
    const auto chosen = static_cast<std::size_t>(parts_->currentIndex());
    const Span old = spans_[chosen];
    const ByteView whole = edited_;
    edited_ = concat({whole.first(old.offset), typed, whole.subspan(old.end())});
    // The other fields keep their bytes, wherever a change of length has moved them.
    const auto moved = [&](std::size_t at) {
        return at >= old.end() && at > old.offset ? at - old.size + typed.size()
                                                  : std::min(at, old.offset + typed.size());
    };
    for (Span& span : spans_)
        span = {moved(span.offset), moved(span.end()) - moved(span.offset)};
    spans_.front() = {0, edited_.size()};
    spans_[chosen] = {old.offset, typed.size()};

    setInk(*status_, &Theme::muted);
    status_->setText(
        edited_ == original_
            ? tr("Unchanged so far. Lengths in CBOR heads are not adjusted.")
            : tr("%1 bytes, first changed at byte %2.")
                  .arg(edited_.size())
                  .arg(std::ranges::mismatch(edited_, original_).in1 - edited_.begin()));
    return true;
}

} // namespace edhoc::ui
