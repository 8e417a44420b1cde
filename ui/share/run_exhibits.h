#pragma once

#include "engine/lab/prose/story.h"
#include "ui/figure/diagrams.h"
#include "ui/share/exhibit.h"

namespace edhoc::ui {

/// One of the run's diagrams, under the story's title.
Exhibit exhibitOf(Diagram diagram, const Lens& lens, const Story& story);
Exhibit sizesExhibit(const SizeChoice& choice, const Settings& run);
/// The table of values. It never has the private keys of real traffic.
Exhibit valuesExhibit(const Lens& lens, const Story& story);

/// In the proportions of `room`, as far as the diagram can take them on.
Picture pictureOf(Diagram diagram, const Lens& lens, std::optional<QSizeF> room);
/// The protocol, and through whose eyes it is seen.
QString subtitleOf(const Lens& lens);
/// Each way in which the run departs from the specification.
QStringList warningsOf(const Trace& trace);
Table::Cell cellOf(Outcome outcome, const QString& text);

} // namespace edhoc::ui
