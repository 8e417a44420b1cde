#pragma once

#include "ui/capture/capture_document.h"
#include "ui/document/document.h"

#include <QWidget>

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

signals:
    void findingChosen(std::size_t index);
    void placeChosen(std::uint64_t number);

private:
    void listSessions();
    void fitSessions();
    void writeFindings();
    void follow(const QUrl& link);

    CaptureDocument& capture_;
    Document& document_;
    SessionsModel* model_;
    QSortFilterProxyModel* sorted_;
    QLineEdit* filter_;
    QTreeView* sessions_;
    QTextBrowser* findings_;
    QString html_;
};

} // namespace edhoc::ui
