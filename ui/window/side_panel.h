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

    SidePanel(QWidget* adversary, QWidget* sessions);

    /// The panel owns the widget from the first call on.
    void open(Page page, QWidget* content);
    [[nodiscard]] Page page() const { return page_; }
    /// Puts the details in front of a lesson, which keeps its tab.
    void leaveLesson();
    /// As the details, in place of the adversary.
    void showSessions(bool sessions);
    void fitWidth();

signals:
    void turned();
    void closed(edhoc::ui::SidePanel::Page page);

private:
    void turnTo(Page page);
    void closeCurrent();
    [[nodiscard]] bool isOpen(Page page) const;

    Page page_ = Page::Details;
    QStackedWidget* details_;
    QWidget* bar_;
    QWidget* close_;
    QButtonGroup* tabs_;
    QStackedWidget* stack_;
    std::array<QWidget*, 3> pages_{};
};

} // namespace edhoc::ui
