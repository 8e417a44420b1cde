#pragma once

#include "ui/live/live_job.h"
#include "ui/window/file_commands.h"

#include <QTimer>
#include <QWidget>

class QButtonGroup;
class QLabel;
class QListWidget;
class QPushButton;

namespace edhoc::ui {

class LiveForm;

/// Connects, serves or probes, and feeds what happens to the views as it does.
class LivePanel : public QWidget {
    Q_OBJECT

public:
    LivePanel(Document& document, CaptureDocument& capture, FileCommands& files);

    /// Has no effect while a job runs.
    void setMode(LiveMode mode);
    void stop();

protected:
    /// A focus proxy would make Tab skip the modes above the form.
    void focusInEvent(QFocusEvent* event) override;

private:
    void startOrStop();
    void poll();
    void listRows();
    void openRow(int row);
    void refresh();
    [[nodiscard]] std::pair<QString, Ink> status() const;
    [[nodiscard]] LiveMode mode() const;

    Document& document_;
    CaptureDocument& capture_;
    FileCommands& files_;
    std::unique_ptr<LiveJob> job_;
    LiveJob::News news_;
    QString name_;
    QTimer timer_;

    QButtonGroup* modes_;
    LiveForm* form_;
    QPushButton* button_;
    QLabel *status_, *detail_;
    QListWidget* checklist_;
};

} // namespace edhoc::ui
