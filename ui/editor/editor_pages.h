#pragma once

// What the editor says beside the text, as rich text.

#include "ui/document/document.h"
#include "ui/editor/attack_watch.h"
#include "ui/editor/lines.h"

namespace edhoc::ui {

/// One line, with the words that are gone struck out and the new ones marked.
QString changeText(const LineChange& change);
/// Its links are `line:NUMBER`.
QString changesPage(const std::vector<LineChange>& changes, const Definition& base);

/// What the search has found so far. Its links are `attack:INDEX`, among those lost.
QString attacksText(const std::optional<AttackWatch::Result>& result, const Definition& base);
/// How the run differs from the same one in the base. Its links are `value:NUMBER`.
QString effectText(const Lens& lens, const Trace& base);

} // namespace edhoc::ui
