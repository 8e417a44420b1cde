#pragma once

#include "ui/document/document.h"
#include "ui/figure/diagrams.h"

#include <QDialog>

class QButtonGroup;
class QStackedWidget;
class QTextBrowser;

namespace edhoc::ui {

/// Two scenarios side by side, each with its own controls, and what differs marked in both.
class CompareDialog : public QDialog {
    Q_OBJECT

public:
    /// The left side starts as the document is, and the right as its most telling variation.
    CompareDialog(const Document& document, QWidget* parent);
    ~CompareDialog() override;

private:
    QWidget* makeSide(std::size_t side);
    void compare();
    void describe();

    std::array<Document, 2> documents_;
    std::array<QStackedWidget*, 2> views_{};
    std::array<QTextBrowser*, 2> accounts_{};
    QButtonGroup* tabs_;
};

} // namespace edhoc::ui
