#pragma once

#include "ui/document/size_choice.h"
#include "ui/figure/figure.h"

namespace edhoc::ui {

enum class Diagram { Sequence, KeySchedule, Verdicts };

QString titleOf(Diagram diagram);

/// Lifelines, messages and checks. It is at least as wide as its lifelines need.
Figure sequenceFigure(const Lens& lens, qreal width);
/// The graph from the private keys to the OSCORE secret.
Figure scheduleFigure(const Lens& lens);
Figure verdictFigure(const Lens& lens);

/// Any of them; `width` is for the sequence, which has its natural one without.
Figure figureOf(Diagram diagram, const Lens& lens, std::optional<qreal> width = {});

/// For each configuration, the bytes of each message by field, and the frames that it takes.
Figure sizeFigure(const SizeChoice& choice, const Settings& run);
/// "0 · SIG-SIG, suite pq1, kid".
QString configurationLabel(const Settings& settings);

/// A value's name, its name in Norrman et al. and its explanation, for a tooltip.
QString hintFor(Value value, const Lens& lens);
/// "holds", or that the method has no such property.
QString outcomeWord(const Verdict& verdict, const Lens& lens);
/// "3 · STAT-STAT".
QString methodLabel(Method method);

} // namespace edhoc::ui
