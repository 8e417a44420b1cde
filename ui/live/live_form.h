#pragma once

#include "ui/live/live_job.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QFormLayout;
class QLabel;
class QLineEdit;

namespace edhoc::ui {

/// The address, keys and choices of a live party.
class LiveForm : public QWidget {
    Q_OBJECT

public:
    /// `chooseFiles` returns none when cancelled.
    explicit LiveForm(const std::function<QStringList()>& chooseFiles);

    void setMode(LiveMode mode);

    [[nodiscard]] LiveJob::Order order() const;

signals:
    void submitted();

private:
    QComboBox* addChoice(const char* name, const QString& title,
                         const QList<std::pair<QString, QVariant>>& entries);
    void listKeys();

    LiveMode mode_ = LiveMode::Connect;
    QStringList keyFiles_;
    QFormLayout* form_;
    QLineEdit *server_, *listen_, *path_;
    QLabel* keys_;
    QComboBox *method_, *suite_, *flow_, *blockSize_;
    QCheckBox *byValue_, *message4_;
};

} // namespace edhoc::ui
