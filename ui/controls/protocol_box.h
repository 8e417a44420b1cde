#pragma once

#include "ui/document/document.h"

#include <QComboBox>

namespace edhoc::ui {

/// Offers the bundled definitions, and the user's own as the document ran it last.
class ProtocolBox : public QComboBox {
    Q_OBJECT

public:
    using Protocol = std::shared_ptr<const Definition>;

    /// With `none`, a first entry of that title stands for no definition.
    ProtocolBox(const char* name, const Document& document, const QString& none = {});

    [[nodiscard]] Protocol protocol() const;
    /// One that is not on offer gets an entry.
    void showProtocol(const Protocol& protocol);
    void showProtocolOf(const Settings& settings);
    void showPopup() override;

    /// Asked only when the list opens, since the answer compiles the definition.
    std::function<std::optional<QString>(const Protocol&)> whyImpossible;

signals:
    void chosen(const edhoc::ui::ProtocolBox::Protocol& protocol);

private:
    void offer(const Protocol& protocol);

    Protocol own_;
    std::vector<Protocol> protocols_;
    int fixedCount_ = 0;
};

/// The change that choosing it makes.
Document::Edit choiceOf(const ProtocolBox::Protocol& protocol);

} // namespace edhoc::ui
