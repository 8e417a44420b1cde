#pragma once

#include "ui/document/document.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QMenu;
class QPushButton;

namespace edhoc::ui {

/// The adversary's moves, for the user to make at the current step.
class HandPanel : public QWidget {
    Q_OBJECT
public:
    explicit HandPanel(Document& document);

    /// At the end of a finished run, goes back to its first message, which is then in flight.
    void takeOver();

protected:
    void showEvent(QShowEvent* event) override;

private:
    using Filler = void (HandPanel::*)(QMenu&);

    QPushButton* addButton(const char* name, const QString& text, const QString& hint);
    QPushButton* addMenu(const char* name, const QString& text, const QString& hint, Filler fill);
    void refresh();
    void play(const QString& label, const Move& move);
    void offer(QMenu& menu, const QString& label, const Move& move);
    void edit();

    void fillSendTo(QMenu& menu);
    void fillForge(QMenu& menu);
    void fillForgeries(QMenu& menu, const Target& target);
    void addForgery(QMenu& menu, const QString& label, const Forge& move);
    void addBorrowings(QMenu& menu, const QString& label, const Forge& move, MessageKind kind);
    void fillReveal(QMenu& menu);
    void fillStart(QMenu& menu);

    [[nodiscard]] bool hasLeaked(const Reveal& move) const;
    [[nodiscard]] std::optional<MessageId> chosen() const;
    [[nodiscard]] std::vector<Target> targets() const;
    [[nodiscard]] QString describe(const Target& target) const;

    Document& document_;
    std::optional<Network> network_;
    QComboBox* messages_;
    QLabel* hint_;
    QPushButton *deliver_, *drop_, *edit_, *sendTo_, *passOn_;
};

} // namespace edhoc::ui
