#pragma once

#include "engine/lab/search/search.h"
#include "ui/share/sharing.h"

#include <QDialog>
#include <QTimer>

#include <future>

class QCheckBox;
class QComboBox;
class QLabel;
class QProgressBar;
class QPushButton;
class QTableWidget;

namespace edhoc::ui {

/// Properties by methods, as in the paper's Table 1, filled by a search on other threads.
class SearchDialog : public QDialog {
    Q_OBJECT
public:
    SearchDialog(Sharing& sharing, QWidget* parent);
    ~SearchDialog() override;

    /// Searches the protocol that these settings describe.
    void search(const Settings& settings);

signals:
    void violationChosen(const edhoc::Scenario& scenario, edhoc::Property property);

protected:
    void hideEvent(QHideEvent* event) override;

private:
    void restart();
    void cancel();
    void poll();
    void fillTable();
    [[nodiscard]] std::vector<Exhibit> exhibits() const;
    void choose(int row, int column);

    Settings settings_;
    SearchRequest request_;
    std::vector<SearchResult> results_;
    std::unique_ptr<SearchProgress> progress_;
    std::stop_source stop_;
    std::future<std::vector<SearchResult>> running_;
    QTimer timer_;

    QComboBox *model_, *sessions_;
    QCheckBox* early_;
    QTableWidget* table_;
    QLabel *assumptions_, *scope_, *status_;
    QProgressBar* bar_;
    QPushButton* button_;
};

} // namespace edhoc::ui
