#include "ui/controls/protocol_box.h"

#include "ui/strings.h"

#include <QAbstractItemView>
#include <QStandardItemModel>

namespace edhoc::ui {

ProtocolBox::ProtocolBox(const char* name, const Document& document, const QString& none)
    : own_(document.ownProtocol()) {
    setObjectName(name);
    setAccessibleName(tr("Protocol"));
    // A long file name must not widen the bar.
    setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
    setMinimumContentsLength(15);
    setIconSize({0, 0});
    if (!none.isEmpty()) {
        protocols_.emplace_back();
        addItem(none);
    }
    for (const std::string& bundled : Definition::bundledNames())
        offer(Definition::bundled(bundled));
    fixedCount_ = count();
    // A copy, since the list grows meanwhile.
    showProtocol(Protocol(protocols_.front()));
    connect(this, &QComboBox::currentIndexChanged, this, [this] { emit chosen(protocol()); });
    connect(&document, &Document::scenarioChanged, this, [this, &document] {
        const Protocol before = std::exchange(own_, document.ownProtocol());
        if (before != own_)
            showProtocol(before && protocol() == before ? own_ : protocol());
    });
}

ProtocolBox::Protocol ProtocolBox::protocol() const {
    return protocols_.at(static_cast<std::size_t>(currentIndex()));
}

void ProtocolBox::offer(const Protocol& protocol) {
    if (!protocol || contains(protocols_, protocol))
        return;
    protocols_.push_back(protocol);
    addItem(qs(protocol->isBundled() ? protocol->title() : protocol->name()));
    setItemData(count() - 1, tooltip(qs(protocol->about())), Qt::ToolTipRole);
}

void ProtocolBox::showProtocol(const Protocol& protocol) {
    const QSignalBlocker blocker(this);
    while (count() > fixedCount_) {
        removeItem(count() - 1);
        protocols_.pop_back();
    }
    offer(own_);
    offer(protocol);
    setCurrentIndex(static_cast<int>(std::ranges::find(protocols_, protocol) - protocols_.begin()));
    setToolTip(currentData(Qt::ToolTipRole).toString());
    for (int row = 0; row < count(); ++row)
        qobject_cast<QStandardItemModel*>(model())->item(row)->setEnabled(true);
}

void ProtocolBox::showProtocolOf(const Settings& settings) {
    showProtocol(settings.definition ? settings.definition
                                     : Definition::bundled(settings.protocol().name()));
}

void ProtocolBox::showPopup() {
    for (int row = 0; whyImpossible && row < count(); ++row) {
        const Protocol& offered = protocols_.at(static_cast<std::size_t>(row));
        const std::optional<QString> reason = whyImpossible(offered);
        QStandardItem* item = qobject_cast<QStandardItemModel*>(model())->item(row);
        item->setEnabled(!reason);
        item->setToolTip(tooltip(reason.value_or(qs(offered->about()))));
    }
    view()->setMinimumWidth(view()->sizeHintForColumn(0));
    QComboBox::showPopup();
}

Document::Edit choiceOf(const ProtocolBox::Protocol& protocol) {
    return [protocol](Settings& settings) {
        settings.use(protocol);
        // A suite with a KEM has only some of the protocol's methods.
        if (const std::vector<Method> methods = settings.methods();
            !contains(methods, settings.method))
            settings.method = methods.front();
    };
}

} // namespace edhoc::ui
