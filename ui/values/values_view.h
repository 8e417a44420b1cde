#pragma once

#include "ui/document/document.h"
#include "ui/values/values_model.h"

#include <QTableView>

namespace edhoc::ui {

class ValuesView : public QTableView {
    Q_OBJECT
public:
    explicit ValuesView(Document& document);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void refresh();
    void fitType();
    void fitPreviews();

    Document& document_;
    ValuesModel* model_;
    bool following_ = false;
};

} // namespace edhoc::ui
