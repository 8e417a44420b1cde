#pragma once

#include "ui/document/document.h"
#include "ui/share/run_exhibits.h"

namespace edhoc::ui {

/// One side of a comparison. Its lens has the differences from the other.
struct ComparedRun {
    Scenario scenario;
    Lens lens;
};
using ComparedRuns = std::array<ComparedRun, 2>;

/// Each side by the settings in which it differs from the other.
QStringList sideTitles(const ComparedRuns& runs);
/// A row for each difference in the diagram, and a column for each side.
Table differencesIn(Diagram diagram, const ComparedRuns& runs);
/// The two diagrams side by side, and the table if it has a row.
std::vector<Exhibit> exhibitsOf(Diagram diagram, const ComparedRuns& runs);

} // namespace edhoc::ui
