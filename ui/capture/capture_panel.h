#pragma once

#include "ui/capture/capture_document.h"
#include "ui/document/document.h"

#include <QWidget>

class QLabel;
class QLineEdit;
class QSortFilterProxyModel;
class QTextBrowser;
class QTreeView;

namespace edhoc::ui {

class SessionsModel;

/// The side panel of a capture: its sessions, and the findings of the one that the views show.
class CapturePanel : public QWidget {
    Q_OBJECT
public:
    CapturePanel(CaptureDocument& capture, Document& document, QAction* addKeys);

private:
    void showAnalysis(bool sameSource);
    void showSession(std::size_t index);
    void writeFindings();
    void jumpTo(const capture::Finding& finding);

    CaptureDocument& capture_;
    Document& document_;
    SessionsModel* model_;
    QSortFilterProxyModel* sorted_;
    QLineEdit* filter_;
    QTreeView* sessions_;
    QTextBrowser* findings_;
    std::optional<std::size_t> shown_;
    QString html_;
};

} // namespace edhoc::ui
