#pragma once

#include "ui/theme/theme.h"

#include <QFrame>
#include <QLabel>

class QPushButton;
class QToolButton;

namespace edhoc::ui {

/// Shows its text as it is, whatever that looks like.
QLabel* plainLabel(const QString& text = {}, TextStyle style = TextStyle::Body,
                   const QColor& colour = theme().text);
void setColour(QWidget& widget, const QColor& colour);

/// The small title of a pane or a group.
QLabel* heading(const QString& text);
QFrame* divider(Qt::Orientation orientation = Qt::Horizontal);
QToolButton* buttonFor(QAction* action, Qt::ToolButtonStyle style = Qt::ToolButtonIconOnly);

QPushButton* pushButtonFor(QAction* action);

/// A white area with a title, and perhaps controls beside that.
QWidget* pane(QWidget* title, QWidget* content, const QList<QWidget*>& controls = {});

} // namespace edhoc::ui
