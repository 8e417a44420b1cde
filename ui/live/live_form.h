#pragma once

#include "ui/live/live_job.h"
#include "ui/window/file_commands.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QFormLayout;
class QLineEdit;

namespace edhoc::ui {

class LiveKeys;
class ProtocolBox;

/// The address, keys and choices of a live party.
class LiveForm : public QWidget {
    Q_OBJECT

public:
    LiveForm(const Document& document, FileCommands& files);

    void setMode(LiveMode mode);

    /// Throws InputError when something is missing or malformed.
    [[nodiscard]] LiveJob::Order order() const;

signals:
    void submitted();
    void keysChanged();

private:
    QComboBox* addChoice(const char* name, const QString& title,
                         const QList<std::pair<QString, QVariant>>& entries);
    void addChoices();
    [[nodiscard]] Role role() const;
    void makeTestKeys();

    LiveMode mode_ = LiveMode::Connect;
    QFormLayout* form_;
    QLineEdit *server_, *listen_, *path_, *connectionId_;
    LiveKeys* keys_;
    ProtocolBox* protocol_;
    QComboBox *method_ = nullptr, *suite_ = nullptr, *flow_ = nullptr, *blockSize_ = nullptr;
    QCheckBox *byValue_, *message4_, *resume_, *prefixes_;
};

} // namespace edhoc::ui
