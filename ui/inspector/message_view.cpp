#include "ui/inspector/message_view.h"

#include "ui/controls/widgets.h"
#include "ui/inspector/hex_view.h"
#include "ui/strings.h"

#include <QCheckBox>
#include <QGridLayout>
#include <QHeaderView>
#include <QTreeWidget>

namespace edhoc::ui {

MessageView::MessageView(Document& document)
    : document_(document), note_(plainLabel("", TextStyle::Small)), tree_(new QTreeWidget),
      hex_(new HexView), decrypt_(new QCheckBox(tr("Show decrypted"))) {
    note_->setWordWrap(true);
    note_->setContentsMargins(10, 0, 6, 0);
    tree_->setObjectName("fields");
    tree_->setAccessibleName(tr("Fields of the message"));
    tree_->setFrameShape(QFrame::NoFrame);
    tree_->setFont(fontOf(TextStyle::Small));
    tree_->setColumnCount(2);
    tree_->setHeaderHidden(true);
    tree_->setRootIsDecorated(false);
    tree_->setItemsExpandable(false);
    tree_->setIndentation(8);
    tree_->setMinimumWidth(qCeil(widthOf("Signature_or_MAC_2", TextStyle::Small)) + 48);
    tree_->setUniformRowHeights(true);
    tree_->header()->setStretchLastSection(false);
    tree_->header()->setMinimumSectionSize(20);
    tree_->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    tree_->header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
    decrypt_->setObjectName("decrypt");
    decrypt_->setFont(fontOf(TextStyle::Small));
    decrypt_->setChecked(true);

    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, 2, 0, 3);
    grid->setSpacing(2);
    grid->addWidget(note_, 0, 0, 1, 3);
    grid->setColumnMinimumWidth(0, 3);
    grid->addWidget(tree_, 1, 1, 2, 1);
    grid->addWidget(hex_, 1, 2);
    grid->addWidget(decrypt_, 2, 2);
    grid->setColumnStretch(1, 1);
    grid->setColumnStretch(2, 1);
    grid->setRowStretch(1, 1);

    onThemeChange(this, [this] { trace_.reset(); });
    connect(decrypt_, &QCheckBox::toggled, this, &MessageView::refresh);
    connect(tree_, &QTreeWidget::itemSelectionChanged, this, [this] {
        const auto row =
            std::ranges::find_if(rows_, [](const Row& each) { return each.item->isSelected(); });
        if (row != rows_.end())
            document_.select(selectionOf(message_, row->field));
    });
    connect(hex_, &HexView::byteClicked, this, [this](std::size_t offset) {
        const auto innermost = std::find_if(rows_.rbegin(), rows_.rend(), [&](const Row& row) {
            return row.field.span.contains(offset) && (!row.encrypted || decrypt_->isChecked());
        });
        if (innermost != rows_.rend())
            document_.select(selectionOf(message_, innermost->field));
    });
}

void MessageView::addRows(const std::vector<Field>& fields, QTreeWidgetItem* parent,
                          bool encrypted) {
    // A hostile message can have thousands of EAD items; the bytes still show them all.
    constexpr std::size_t maxRows = 200;
    for (const Field& field : fields) {
        if (rows_.size() == maxRows)
            return;
        auto* item =
            new QTreeWidgetItem(parent, {qs(field.name), QString::number(field.span.size)});
        item->setForeground(0, encrypted ? theme().cipher : theme().text);
        item->setForeground(1, theme().muted);
        item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
        item->setSizeHint(0, {0, 18});
        item->setToolTip(0, tooltip(tr("%1: %2 from byte %3")
                                        .arg(qs(field.name), qs(counted(field.span.size, "byte")))
                                        .arg(field.span.offset)));
        rows_.push_back({field, item, encrypted});
        addRows(field.children, item, encrypted || isCiphertext(field));
    }
}

void MessageView::rebuildTree(MessageId message) {
    const Lens& lens = document_.lens();
    if (trace_ == lens.trace && message_ == message && decrypts_ == lens.decrypts(message))
        return;
    trace_ = lens.trace;
    message_ = message;
    decrypts_ = lens.decrypts(message);
    rows_.clear();
    tree_->clear();
    addRows(lens.fieldsOf(message), tree_->invisibleRootItem(), false);
    tree_->expandAll();
}

void MessageView::showBytes(const Row* lit) {
    const Lens& lens = document_.lens();
    const Message& message = trace_->messages[message_];
    HexView::Content content{message.bytes, lit != nullptr ? lit->field.span : Span(), {}, {}, {}};
    for (const Row& row : rows_)
        if (isCiphertext(row.field))
            content.encrypted = {row.field.span.end() - row.field.content.size(),
                                 row.field.content.size()};
    const bool wantsCiphertext = lit != nullptr && isCiphertext(lit->field);
    if (decrypts_ && decrypt_->isChecked() && !wantsCiphertext)
        for (const std::uint8_t byte : message.plaintext.value())
            content.decrypted.push_back(lens.hideSecrets ? std::nullopt : std::optional(byte));
    decrypt_->setVisible(decrypts_);
    decrypt_->setEnabled(!wantsCiphertext);

    QString note = qs(nameOf(message.kind)) + ", " + qs(counted(message.bytes.size(), "byte"));
    if (lit != nullptr && lit->field.value)
        note = qs(infoOf(*lit->field.value).explanation);
    for (Step step = 0; step < trace_->events.size(); ++step) {
        const Event& event = trace_->events[step];
        if (event.message != message_ || !event.fault ||
            event.fault->id == FaultId::ErrorReceived || !lens.sees(step))
            continue;
        content.fault = event.fault->offset;
        note = qs(event.fault->describe());
    }
    setInk(*note_, content.fault ? &Theme::danger : &Theme::text);
    note_->setText(note);
    hex_->setContent(std::move(content));
}

void MessageView::refresh() {
    const Lens& lens = document_.lens();
    const std::optional<MessageId> message = lens.selectedMessage();
    if (!message)
        return;
    const QSignalBlocker blocker(tree_);
    rebuildTree(*message);
    const auto lit = std::ranges::find_if(
        rows_, [&](const Row& row) { return lens.isLit(*message, row.field); });
    if (lit != rows_.end())
        tree_->setCurrentItem(lit->item);
    else
        tree_->clearSelection();
    showBytes(lit != rows_.end() ? &*lit : nullptr);
}

} // namespace edhoc::ui
