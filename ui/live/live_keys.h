#pragma once

#include "ui/window/file_commands.h"

#include <QWidget>

class QBoxLayout;
class QLabel;
class QPushButton;

namespace edhoc::ui {

/// The two places for a live party's keys, and the button that fills them with new ones.
class LiveKeys : public QWidget {
    Q_OBJECT

public:
    explicit LiveKeys(FileCommands& files);

    [[nodiscard]] std::vector<std::filesystem::path> ownFiles() const { return own_.paths(); }
    [[nodiscard]] std::vector<std::filesystem::path> peerFiles() const { return peer_.paths(); }
    /// Asks where, and writes an identity for each side, or a PSK for both. `peerCommand` is what
    /// edhoc-cli would run as the peer.
    void makeTestKeys(const Parameters& parameters, Role role, const QString& peerCommand);

signals:
    void changed();
    void testKeysWanted();

private:
    struct Place {
        QString title;
        QStringList files = {};
        QPushButton* button = nullptr;

        [[nodiscard]] std::vector<std::filesystem::path> paths() const;
    };

    void addPlace(QBoxLayout& layout, Place& place, const char* name, const QString& hint);
    void setFiles(Place& place, const QStringList& files);

    FileCommands& files_;
    Place own_{tr("My key")};
    Place peer_{tr("The peer's credential")};
    QLabel* advice_;
};

} // namespace edhoc::ui
