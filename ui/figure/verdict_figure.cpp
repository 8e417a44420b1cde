#include "engine/lab/prose/property_accounts.h"
#include "ui/figure/diagrams.h"
#include "ui/strings.h"

namespace edhoc::ui {

Figure verdictFigure(const Lens& lens) {
    constexpr qreal pitch = 23;
    constexpr qreal width = 340;
    Figure figure;
    qreal y = 8;
    for (const Verdict& verdict : lens.trace->verdicts) {
        const QRectF row(22, y, width - 44, pitch - 3);
        const qreal middle = row.center().y();
        const QColor colour = colourOf(verdict.outcome);
        const std::array fills{theme().panel, theme().warningSoft, theme().dangerSoft};
        figure.shapes.emplace_back(
            Box{row, fills.at(static_cast<std::size_t>(verdict.outcome)), Qt::transparent, 4});
        figure.shapes.emplace_back(
            Mark{{row.left() + 6, middle - 6, 12, 12}, glyphOf(verdict.outcome), colour});
        figure.addLabel({row.left() + 24, middle}, Qt::AlignLeft,
                        qs(accountOf(verdict.property).title), TextStyle::Body, theme().text);
        figure.addLabel({row.right() - 8, middle}, Qt::AlignRight, outcomeWord(verdict, lens),
                        verdict.outcome == Outcome::Holds ? TextStyle::Body : TextStyle::Strong,
                        colour);
        if (lens.differences && contains(lens.differences->verdicts, verdict.property))
            figure.addDifference({row.left() - 11, middle});
        if (lens.selection.property == verdict.property)
            figure.addRing(row.adjusted(1, 1, -1, -1), 3);
        figure.hotspots.push_back(
            {row, {.property = verdict.property}, std::nullopt, qs(verdict.text)});
        y += pitch;
    }
    figure.size = {width, y + 5};
    return figure;
}

} // namespace edhoc::ui
