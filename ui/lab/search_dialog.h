#pragma once

#include "ui/lab/job.h"
#include "ui/lab/survey.h"
#include "ui/share/sharing.h"

#include <QDialog>
#include <QTimer>

class QComboBox;
class QLabel;
class QProgressBar;
class QPushButton;
class QTableWidget;
class QTextBrowser;

namespace edhoc::ui {

class ProofBar;
class RevealBoxes;

/// Properties by methods, as in the paper's Table 1, filled by a search on other threads and, on
/// request, by a prover. While it is shown, it follows the document's protocol.
class SearchDialog : public QDialog {
    Q_OBJECT
public:
    SearchDialog(Document& document, FileCommands& files, Sharing& sharing, QWidget* parent);

    /// Searches the protocol that these settings describe, unless the table has it already.
    void search(const Settings& settings);

signals:
    void violationChosen(const edhoc::Scenario& scenario, edhoc::Property property);

protected:
    void hideEvent(QHideEvent* event) override;

private:
    void nameControls();
    void layOut(QWidget* sharingButtons);
    void follow(const Settings& windows);
    [[nodiscard]] Settings model() const;
    /// Fits the methods and the reveals to the model.
    void offerMethods();
    /// What the controls ask for.
    [[nodiscard]] SearchRequest wanted() const;
    void askAnew();
    void restart();
    void startPass(const SearchRequest& request);
    void poll();
    void cancel();
    void end(const QString& status);

    void fillTable();
    void pointAtFirstAttack();
    /// The cell under the cursor; the property's name stands for its first method.
    [[nodiscard]] std::optional<std::pair<Property, Survey::Column>> currentCell() const;
    [[nodiscard]] const FoundAttack* currentAttack() const;
    void explain();
    void openAttack();
    [[nodiscard]] std::vector<Exhibit> exhibits() const;

    Settings settings_;
    std::vector<Method> offered_;
    Survey survey_;
    /// Those that the table has now.
    std::vector<Survey::Column> columns_;
    /// That of the job.
    SearchRequest pass_;
    std::optional<Job<std::vector<FoundAttack>, SearchProgress>> job_;
    QTimer timer_;

    QComboBox *model_, *methods_, *sessions_;
    RevealBoxes* reveals_;
    QTableWidget* table_;
    QTextBrowser* account_;
    QLabel *assumptions_, *scope_, *status_;
    QProgressBar* bar_;
    QPushButton *button_, *open_;
    ProofBar* proof_;
};

} // namespace edhoc::ui
