#pragma once

#include "ui/document/document.h"

namespace edhoc::ui {

/// What the inspector says of the selection. Links are `value:N`, `formula:` to unfold one, and
/// `edit:` to change it.
struct Page {
    QString title, html;
};

Page overviewPage(const Document& document);
Page valuePage(const Lens& lens, Value value);
Page messagePage(const Lens& lens, MessageId message);
Page eventPage(const Lens& lens, Step step);
Page verdictPage(const Lens& lens, const Verdict& verdict, bool withFormula);

/// The selection in diagnostic notation, as HTML; empty when it is not CBOR.
QString diagnosticPage(const Lens& lens);

/// The value's name as a link that selects it.
QString valueLink(const Lens& lens, Value value);

} // namespace edhoc::ui
