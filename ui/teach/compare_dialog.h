#pragma once

#include "ui/share/sharing.h"
#include "ui/teach/compared_runs.h"

#include <QDialog>

class QButtonGroup;
class QStackedWidget;

namespace edhoc::ui {

/// Two scenarios side by side, each with its own controls, and what differs marked in both.
class CompareDialog : public QDialog {
    Q_OBJECT

public:
    /// The left side starts as the document is, and the right as its most telling variation.
    CompareDialog(const Document& document, Sharing& sharing, QWidget* parent);
    ~CompareDialog() override;

private:
    QWidget* makeSide(std::size_t side);
    void compare();
    void describe();
    [[nodiscard]] ComparedRuns runs() const;
    [[nodiscard]] Diagram diagram() const;

    std::array<Document, 2> documents_;
    std::array<QStackedWidget*, 2> views_{};
    QButtonGroup* tabs_;
    QTableWidget* differences_;
};

} // namespace edhoc::ui
