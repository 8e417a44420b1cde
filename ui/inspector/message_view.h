#pragma once

#include "ui/document/document.h"

#include <QWidget>

class QCheckBox;
class QLabel;
class QTreeWidget;
class QTreeWidgetItem;

namespace edhoc::ui {

class HexView;

/// The selected message as a tree of fields beside its bytes.
class MessageView : public QWidget {
    Q_OBJECT
public:
    explicit MessageView(Document& document);
    void refresh();

private:
    struct Row {
        Field field;
        QTreeWidgetItem* item;
        bool encrypted;
    };

    void rebuildTree(MessageId message);
    void addRows(const std::vector<Field>& fields, QTreeWidgetItem* parent, bool encrypted);
    void showBytes(const Row* lit);

    Document& document_;
    QLabel* note_;
    QTreeWidget* tree_;
    HexView* hex_;
    QCheckBox* decrypt_;
    std::vector<Row> rows_;
    /// What the tree was built from.
    std::shared_ptr<const Trace> trace_;
    MessageId message_ = 0;
    bool decrypts_ = false;
};

} // namespace edhoc::ui
