#pragma once

#include "engine/lab/play/settings.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QPushButton;

namespace edhoc::ui {

/// Chooses which keys may leak in a search or a proof, and when. It starts with the paper's.
class RevealBoxes : public QWidget {
    Q_OBJECT
public:
    RevealBoxes();

    [[nodiscard]] Allowance allowance() const;
    void setAllowance(const Allowance& allowance);

signals:
    void changed();

private:
    void announce();

    std::map<RevealedKey, QComboBox*> timings_;
    QCheckBox* sessionKey_;
    QPushButton* usual_;
};

} // namespace edhoc::ui
