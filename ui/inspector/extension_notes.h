#pragma once

// What engine/ead reads in a message, as far as the onlooker may see it.

#include "ui/document/lens.h"

namespace edhoc::ui {

/// HTML, with a paragraph for each EAD item, GREASE suite or unassigned error code.
QString extensionNotes(const Lens& lens, MessageId message);
/// The same for the selected field alone.
QString extensionNotes(const Lens& lens, Value selected);

/// Their names alone, to go after a field's meaning: ": padding · GREASE?". Empty without any.
QString extensionTitles(const Lens& lens, MessageId message, const Field& field);

} // namespace edhoc::ui
