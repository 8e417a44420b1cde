#pragma once

#include "engine/lessons/lesson.h"
#include "ui/window/tools.h"

#include <QWidget>

class QSplitter;

namespace edhoc::ui {

class HeadlineSlot;
class Inspector;

/// The headline, the step bar and the four views. Which of them are shown follows the task and the
/// room, until the user says otherwise.
class Panes : public QWidget {
    Q_OBJECT

public:
    /// `footer` stands under the message sequence.
    Panes(Document& document, const Actions& actions, Tools& tools, QWidget* footer);

    /// Those of a lesson's page; with none, all that there is room for.
    void showOnly(const std::vector<lessons::Pane>& panes);
    /// Under the diagrams. The panes own it from then on.
    void addEditor(QWidget* editor);
    /// One for each view, to show or hide it.
    [[nodiscard]] QList<QAction*> toggles() const;

protected:
    void resizeEvent(QResizeEvent* event) override;
    void showEvent(QShowEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    enum Part : std::size_t { Sequence, Schedule, Details, Values };

    struct Slot {
        QWidget* widget = nullptr;
        QAction* toggle = nullptr;
        /// By the user, until the task changes.
        std::optional<bool> chosen = {};
    };

    void addPart(Part part, QWidget* widget, const char* name, const QString& title);
    [[nodiscard]] bool suitsTask(Part part) const;
    void arrange();

    Document& document_;
    HeadlineSlot* headline_;
    QWidget* steps_;
    Inspector* inspector_;
    /// On a lesson's page, it can stand in place of all the others.
    QWidget* sizes_ = nullptr;
    QSplitter *diagrams_ = nullptr, *keys_ = nullptr, *details_ = nullptr, *editing_ = nullptr;
    std::array<Slot, 4> parts_;
    std::vector<lessons::Pane> only_;
    /// Where the user had the splitter, while a lesson has it elsewhere.
    QByteArray usualSplit_;
};

} // namespace edhoc::ui
