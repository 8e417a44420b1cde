#pragma once

// A definition's lines as text, and how a user's differ from those of the base.

#include "engine/protocol/definition/syntax.h"

#include <QStringList>

namespace edhoc::ui {

/// The bundled definition that it extends, or else the one whose framing it has.
std::shared_ptr<const Definition> baseOf(const Definition& protocol);

/// Where a line and a column, as the engine counts them, are in the text.
int positionIn(const QString& text, std::size_t line, std::size_t column);

/// A line that a further file can take over without changing the protocol. Empty for a value that
/// has no formula in the method.
QString lineToCopy(const Definition& protocol, Value value, Method method);

/// A line of the user's beside one that it replaces. Both are in words: names, symbols, literals.
struct LineChange {
    /// In the definition's own file; 0 in one that it extends.
    std::size_t firstLine = 0, lastLine = 0;
    /// Empty for a new line, and for one that is gone.
    QStringList before, after;
};

/// Lines that say what the base says are left out.
std::vector<LineChange> changesOf(const Definition& protocol);

} // namespace edhoc::ui
