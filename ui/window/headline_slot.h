#pragma once

#include <QScrollArea>

namespace edhoc::ui {

/// Gives the headline the height that it asks for, up to a limit past which it scrolls.
class HeadlineSlot : public QScrollArea {
public:
    explicit HeadlineSlot(QWidget* headline);

    void setLimit(int height);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void showEvent(QShowEvent* event) override;

private:
    void fitHeight();

    int limit_ = QWIDGETSIZE_MAX;
};

} // namespace edhoc::ui
