#pragma once

#include "engine/prover/prover.h"
#include "ui/lab/job.h"

#include <QTimer>
#include <QWidget>

class QComboBox;
class QLabel;
class QProgressBar;
class QPushButton;

namespace edhoc::ui {

class FileCommands;

/// The button that runs ProVerif, with its time limit, its progress and what came of it.
class ProofBar : public QWidget {
    Q_OBJECT
public:
    explicit ProofBar(FileCommands& files);

    /// Ends a proof that is under way, and forgets the results.
    void setRequest(const ProofRequest& request);
    /// Keeps the results of the methods that are done.
    void cancel();

    [[nodiscard]] bool isRunning() const { return job_.has_value(); }
    [[nodiscard]] const std::vector<ProofResult>& results() const { return results_; }

signals:
    /// It has started or ended, or has further results.
    void changed();

private:
    void start();
    void saveModels();
    void startMethod();
    void poll();
    void end(const QString& status);

    FileCommands& files_;
    ProofRequest request_;
    std::vector<ProofResult> results_;
    /// The methods go one by one, so that each shows as soon as it is done.
    std::size_t methodsDone_ = 0;
    std::optional<Job<std::vector<ProofResult>, ProofProgress>> job_;
    QTimer timer_;

    QPushButton* button_;
    QComboBox* limit_;
    QProgressBar* bar_;
    QLabel* status_;
};

} // namespace edhoc::ui
