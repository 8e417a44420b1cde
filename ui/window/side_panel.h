#pragma once

#include <QWidget>

class QButtonGroup;
class QStackedWidget;

namespace edhoc::ui {

/// The window's left edge: the adversary or a capture's sessions, and beside those, in tabs, a
/// lesson or a live peer while one is open.
class SidePanel : public QWidget {
    Q_OBJECT

public:
    enum class Page { Lesson, Live, Details };

    explicit SidePanel(QWidget* details);

    /// The panel owns the widget from the first call on.
    void open(Page page, QWidget* content);
    void setDetailsTitle(const QString& title);

signals:
    void closed(edhoc::ui::SidePanel::Page page);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void turnTo(Page page);
    void closeCurrent();
    void fitWidth();

    QWidget* bar_;
    QWidget* close_;
    QButtonGroup* tabs_;
    QStackedWidget* stack_;
    std::array<QWidget*, 3> pages_{};
};

} // namespace edhoc::ui
