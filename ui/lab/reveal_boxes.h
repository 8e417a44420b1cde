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
    /// Where the method has other keys than the last, the boxes start anew with those.
    void setMethod(Method method);

signals:
    void changed();

private:
    void reset();
    void announce();

    Method method_ = Method::StatStat;
    std::map<RevealedKey, QComboBox*> timings_;
    QCheckBox* sessionKey_;
    QPushButton* usual_;
};

} // namespace edhoc::ui
