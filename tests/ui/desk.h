#pragma once

#include "tests/support/support.h"
#include "ui/figure/figure_view.h"
#include "ui/window/main_window.h"

#include <QAbstractButton>
#include <QAbstractItemView>
#include <QComboBox>
#include <QLabel>
#include <QMenu>
#include <QPushButton>
#include <QTextBrowser>

namespace edhoc::test {

struct PresetPrompts : ui::Prompts {
    QString file;
    Unsaved answer = Unsaved::Cancel;
    int questions = 0;
    QStringList errors;
    ui::FileQuestion asked;
    std::function<void()> whileChoosing = [] {};
    const QWidget* errorParent = nullptr;

    QStringList filesToOpen(QWidget* /*parent*/, const ui::FileQuestion& question) override {
        asked = question;
        return file.isEmpty() ? QStringList() : QStringList{file};
    }
    QString fileToWrite(QWidget* /*parent*/, const ui::FileQuestion& question) override {
        asked = question;
        whileChoosing();
        return file;
    }
    Unsaved askAboutUnsavedMoves(QWidget* /*parent*/) override {
        ++questions;
        return answer;
    }
    Unsaved askAboutUnsavedText(QWidget* /*parent*/, const QString& /*fileName*/) override {
        ++questions;
        return answer;
    }
    void showError(QWidget* parent, const QString& message) override {
        errorParent = parent;
        errors << message;
    }
};

/// The real window, and a user's hands and eyes.
struct Desk {
    explicit Desk(const Settings& settings = allProtocols()[3],
                  ui::Preferences preferences = ui::Preferences())
        : document({settings}), window(document, prompts, std::move(preferences)) {
        window.show();
        if (!QTest::qWaitForWindowActive(&window))
            qFatal("the window did not come up");
    }

    template <typename Type = QWidget>
    Type& get(const QString& name, QObject* parent = nullptr) {
        auto* found = (parent != nullptr ? parent : &window)->findChild<Type*>(name);
        if (found == nullptr)
            qFatal("there is no %s", qPrintable(name));
        return *found;
    }

    void click(const QString& name) {
        auto& button = get<QAbstractButton>(name);
        QTest::mouseClick(&button, Qt::LeftButton, {}, {8, button.height() / 2});
    }

    void trigger(const QString& name) { get<QAction>(name).trigger(); }

    /// Opens the box and picks the entry that starts with `entry`.
    void pick(const QString& name, const QString& entry) {
        auto& box = get<QComboBox>(name);
        box.showPopup();
        box.view()->setCurrentIndex(
            box.model()->index(box.findText(entry, Qt::MatchStartsWith), 0));
        QTest::keyClick(box.view(), Qt::Key_Return);
    }

    QString label(const QString& name) { return get<QLabel>(name).text(); }
    QString page(const QString& name) { return get<QTextBrowser>(name).toPlainText(); }

    /// The cells of a table, joined by bars.
    QString table(const QString& name) {
        const QAbstractItemModel& model = *get<QAbstractItemView>(name).model();
        QString all = "|";
        for (int row = 0; row < model.rowCount(); ++row)
            for (int column = 0; column < model.columnCount(); ++column)
                all += model.index(row, column).data().toString() + '|';
        return all;
    }

    void closeDialogs() const {
        for (QWidget* other : window.findChildren<QWidget*>())
            if (other->isWindow() && other->isVisible())
                other->close();
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    }

    /// The labels of a diagram, joined by bars.
    QString words(const QString& view) {
        QString all = "|";
        for (const ui::Shape& shape : get<ui::FigureView>(view).figure().shapes)
            if (const auto* label = std::get_if<ui::Label>(&shape))
                all += label->text + '|';
        return all;
    }

    /// Clicks the last place where a diagram shows this label.
    void clickOn(const QString& name, const QString& word) {
        auto& view = get<ui::FigureView>(name);
        std::optional<QPointF> centre;
        for (const ui::Shape& shape : view.figure().shapes)
            if (const auto* label = std::get_if<ui::Label>(&shape);
                label != nullptr && label->text == word)
                centre = label->rect.center();
        QTest::mouseClick(view.viewport(), Qt::LeftButton, {},
                          view.transform().map(centre.value()).toPoint());
    }

    QString cell(const QString& value, int column) {
        const QAbstractItemModel& model = *get<QAbstractItemView>("values").model();
        const QModelIndexList rows =
            model.match(model.index(0, 0), Qt::DisplayRole, value, 1, Qt::MatchExactly);
        return rows.isEmpty() ? "no row" : rows.front().siblingAtColumn(column).data().toString();
    }

    QString verdict(Property property) {
        return get<QAbstractItemView>("verdicts")
            .model()
            ->index(static_cast<int>(property), 0)
            .data(Qt::AccessibleTextRole)
            .toString()
            .section(": ", 1);
    }

    QString hexOf(Value value) {
        return hex(document.trace().sessions.at(0).values.at(value).bytes);
    }

    std::shared_ptr<PresetPrompts> prompts = std::make_shared<PresetPrompts>();
    ui::Document document;
    ui::MainWindow window;
};

/// The entry at the end of a path through a button's menu; each part is the start of a text.
inline QAction& entry(Desk& desk, const QString& button, const QStringList& path) {
    QMenu* menu = desk.get<QPushButton>(button).menu();
    emit menu->aboutToShow();
    QAction* found = nullptr;
    for (const QString& part : path) {
        const QList<QAction*> actions = menu->actions();
        const auto match = std::ranges::find_if(
            actions, [&](const QAction* action) { return action->text().startsWith(part); });
        if (match == actions.end())
            qFatal("there is no entry %s", qPrintable(part));
        found = *match;
        menu = found->menu<QMenu*>();
    }
    return *found;
}

/// Until the layouts are done; one sets off another.
inline void settle() {
    for (int round = 0; round < 4; ++round)
        QApplication::processEvents();
}

/// A key, wherever the focus is.
inline void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {}) {
    QTest::keyClick(QApplication::focusWidget(), key, modifiers);
    settle();
}

/// Whether a diagram has this label, and is scrolled to it.
inline bool hasInSight(const ui::FigureView& view, const QString& word) {
    return std::ranges::any_of(view.figure().shapes, [&](const ui::Shape& shape) {
        const auto* label = std::get_if<ui::Label>(&shape);
        return label != nullptr && label->text == word &&
               view.viewport()->rect().contains(view.transform().mapRect(label->rect).toRect());
    });
}

inline void clickItem(QAbstractItemView& view, const QModelIndex& index) {
    view.scrollTo(index);
    QTest::mouseClick(view.viewport(), Qt::LeftButton, {}, view.visualRect(index).center());
}

} // namespace edhoc::test
