#pragma once

#include "ui/theme/theme.h"

#include <QBoxLayout>
#include <QFrame>
#include <QLabel>

class QPushButton;
class QScrollArea;
class QToolButton;

namespace edhoc::ui {

/// Shows its text as it is, whatever that looks like.
QLabel* plainLabel(const QString& text = {}, TextStyle style = TextStyle::Body,
                   Ink ink = &Theme::text);

/// The small title of a pane or a group.
QLabel* heading(const QString& text);
QFrame* divider(Qt::Orientation orientation = Qt::Horizontal);
QToolButton* buttonFor(QAction* action, Qt::ToolButtonStyle style = Qt::ToolButtonIconOnly);

QPushButton* pushButtonFor(QAction* action);

/// Enter presses it, and its look says so. It must be in its dialog already.
void makeDefault(QPushButton* button);

/// One of a row of tabs.
QToolButton* tabButton(const char* name, const QString& text);
QToolButton* closeButton(const char* name, const QString& title);
/// Without margins or gaps; `growing` takes the spare room.
QWidget* stacked(QBoxLayout::Direction direction, const QList<QWidget*>& parts,
                 const QWidget* growing);
/// Gives controls the size for a pane's title bar, and returns them.
QList<QWidget*> smallControls(const QList<QWidget*>& controls);
/// A plain area with a title, and perhaps controls beside that.
QWidget* pane(QWidget* title, QWidget* content, const QList<QWidget*>& controls = {});
/// Scrolls up and down where `content` needs more height than there is.
QScrollArea* scrolling(QWidget* content);
/// Shows a dialog, in front and with the keyboard.
void bringUp(QWidget* dialog);
/// A dialog's size at the text scale, as far as the screen of `near` has room.
QSize fitted(QSize plain, const QWidget* near);

} // namespace edhoc::ui
