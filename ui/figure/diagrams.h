#pragma once

#include "engine/lab/play/settings.h"
#include "ui/figure/figure.h"

namespace edhoc::ui {

enum class Diagram { Sequence, KeySchedule, Verdicts, Sizes };

QString titleOf(Diagram diagram);

/// Lifelines, messages and checks. It is at least as wide as its lifelines need.
Figure sequenceFigure(const Lens& lens, qreal width);
/// The graph from the private keys to the OSCORE secret.
Figure scheduleFigure(const Lens& lens);
Figure verdictFigure(const Lens& lens);
/// Each message's bytes by field, for each method and credential kind.
Figure sizeFigure(const Settings& settings);
QString sizeCaption(const Settings& settings);

/// Any of them; `width` is for the sequence, which has its natural one without.
Figure figureOf(Diagram diagram, const Lens& lens, const Settings& settings,
                std::optional<qreal> width = {});

/// A value's name, its name in Norrman et al. and its explanation, for a tooltip.
QString hintFor(Value value, const Lens& lens);
/// "3 · STAT-STAT".
QString methodLabel(Method method);

} // namespace edhoc::ui
