#include "ui/figure/diagrams.h"

#include "ui/figure/sequence_sheet.h"
#include "ui/figure/sequence_tokens.h"
#include "ui/strings.h"

namespace edhoc::ui {
namespace {

constexpr qreal padding = 5;
/// From this width on, as on a slide, a box sets in one line what it otherwise stacks.
constexpr qreal wideSheet = 760;

std::vector<Token> activityTokens(const SequenceSheet& sheet, Step step, bool opensBox) {
    const Event& event = sheet.trace.events[step];
    std::vector<Token> tokens = eventTokens(sheet.lens, step);
    if (opensBox && event.actor != sheet.trace.adversary &&
        sheet.trace.label(event.session.value()) != sheet.trace.actors[event.actor]) {
        if (!tokens.empty())
            tokens.front().startsLine = false;
        tokens.insert(tokens.begin(), {QString("#%1").arg(*event.session + 1),
                                       TextStyle::SmallStrong, theme().muted});
    }
    if (sheet.lanes.width() >= wideSheet)
        for (Token& token : tokens)
            token.startsLine = false;
    return tokens;
}

/// One box for the events of one session, or of the adversary, that follow each other before `end`.
Step addActivity(SequenceSheet& sheet, Step first, Step end) {
    const Lens& lens = sheet.lens;
    Figure& figure = sheet.figure;
    const Event& opening = sheet.trace.events[first];
    const bool hostile = opening.actor == sheet.trace.adversary;
    std::vector<Flow> flows;
    qreal top = sheet.y + padding - 1;
    qreal width = 0;
    qreal visibleBottom = 0;
    for (Step step = first; step < end; ++step) {
        const Event& event = sheet.trace.events[step];
        if (event.kind == EventKind::Transit || event.actor != opening.actor ||
            (!hostile && event.session != opening.session))
            break;
        flows.emplace_back(activityTokens(sheet, step, step == first),
                           std::max(236.0, 0.6 * sheet.lanes.width()), Qt::AlignLeft);
        width = std::max(width, flows.back().size().width() + 2 * padding);
        top += flows.back().size().height() + 3;
        if (lens.sees(step))
            visibleBottom = top + padding - 4;
    }

    const qreal left = sheet.lanes.place(sheet.lanes.of(opening), width);
    if (visibleBottom > 0)
        figure.shapes.emplace_back(Box{{left, sheet.y, width, visibleBottom - sheet.y},
                                       hostile ? theme().dangerSoft : theme().panel,
                                       hostile ? theme().danger : theme().border});
    qreal y = sheet.y + padding - 1;
    for (std::size_t i = 0; i < flows.size(); ++i) {
        const Event& event = sheet.trace.events[first + i];
        const qreal height = flows[i].size().height();
        if (lens.sees(first + i)) {
            sheet.markStep(first + i, y - 2, height + 4, y + 8);
            figure.hotspots.push_back({{left, y - 1, width, height + 2},
                                       {.event = first + i},
                                       event.session,
                                       qs(event.caption)});
            const std::size_t before = figure.hotspots.size();
            flows[i].addTo(figure, {left + padding, y}, event.session);
            for (std::size_t chip = before; chip < figure.hotspots.size() && first + i == lens.step;
                 ++chip)
                figure.fresh.push_back(figure.hotspots[chip].rect);
        }
        y += height + 3;
    }
    sheet.y = top + padding - 4 + SequenceSheet::rowGap;
    return first + flows.size();
}

/// The first theft after which no party acts and nothing travels; the end if there is none.
Step aftermathOf(const Trace& trace) {
    Step aftermath = trace.events.size();
    for (Step step = trace.events.size(); step-- > 0;) {
        const EventKind kind = trace.events[step].kind;
        if (kind == EventKind::Reveal)
            aftermath = step;
        else if (kind != EventKind::Learn)
            return aftermath;
    }
    return trace.events.size();
}

/// Where the arrows stand alone, each session's end is told under its lifeline.
void addOutcomes(SequenceSheet& sheet) {
    const Trace& trace = sheet.trace;
    if (trace.observed || sheet.lens.seenBy == Holder::Adversary)
        return;
    // They wait for the last arrow, although a party may complete before that has arrived.
    const bool over = sheet.lens.step + 1 >= aftermathOf(trace);
    std::map<qreal, qreal> bottoms;
    qreal lowest = sheet.y;
    const auto add = [&](SessionId id, std::vector<Token> tokens, bool seen) {
        const qreal lane = sheet.lanes.of(trace.sessions[id].actor, trace.sessions[id].role);
        const Flow text(std::move(tokens), 0, Qt::AlignHCenter);
        qreal& top = bottoms.try_emplace(lane, sheet.y + 4).first->second;
        const QSizeF size = text.size() + QSizeF(2 * padding, 2 * padding);
        const QRectF box({sheet.lanes.place(lane, size.width()), top}, size);
        top = box.bottom() + SequenceSheet::rowGap;
        lowest = std::max(lowest, top);
        if (!seen || !over)
            return;
        sheet.figure.shapes.emplace_back(Box{box, theme().panel, theme().border});
        text.addTo(sheet.figure, box.topLeft() + QPointF(padding + 2, padding), id);
    };
    for (SessionId id = 0; id < trace.sessions.size(); ++id) {
        const auto end = std::ranges::find_if(trace.events, [id](const Event& event) {
            return event.outcome && event.session == id;
        });
        if (end != trace.events.end())
            add(id, outcomeTokens(trace, *end),
                sheet.lens.sees(static_cast<Step>(end - trace.events.begin())));
        else
            add(id, {{QObject::tr("still waits"), TextStyle::SmallStrong, theme().warning}},
                !sheet.lens.seenBy);
    }
    sheet.y = lowest;
}

void addEvents(SequenceSheet& sheet, Step first, Step end) {
    for (Step step = first; step < end;) {
        const EventKind kind = sheet.trace.events[step].kind;
        if (kind == EventKind::Transit)
            sheet.addTransit(step++);
        else if (!sheet.lens.scope.arrowsOnly)
            step = addActivity(sheet, step, end);
        else if (kind == EventKind::Reveal)
            step = addActivity(sheet, step, step + 1);
        else
            ++step;
    }
}

} // namespace

bool SequenceSheet::isMarked(Step step) const {
    return !lens.scope.arrowsOnly &&
           ((step == lens.step && step + 1 < trace.events.size()) || lens.isLitEvent(step));
}

void SequenceSheet::markStep(Step step, qreal top, qreal height, qreal middle) {
    const bool marked = isMarked(step);
    const QRectF row(2, top, lanes.width() - 4, height);
    if (step == lens.step)
        figure.latest = row;
    if (lens.scope.arrowsOnly)
        return;
    if (marked)
        bands.emplace_back(Box{row, theme().accentSoft, Qt::transparent, 4});
    if (step == lens.step ? marked || trace.events[step].passage == Passage::InFlight
                          : marked && figure.attention.isNull())
        figure.attention = row;
    figure.addLabel({Lanes::gutter - 5, middle}, Qt::AlignRight, QString::number(step + 1),
                    marked ? TextStyle::SmallStrong : TextStyle::Small,
                    marked ? theme().accent : theme().edge);
}

void SequenceSheet::addInterval(const QString& text, bool shown) {
    const qreal middle = y + 9;
    y += 18 + rowGap;
    if (!shown)
        return;
    const qreal half = widthOf(text, TextStyle::SmallStrong) / 2 + 9;
    const qreal centre = (Lanes::gutter + lanes.width() - 8) / 2;
    figure.shapes.emplace_back(
        Line{.points = {{Lanes::gutter, middle}, {lanes.width() - 8, middle}},
             .colour = theme().edge,
             .dashed = true});
    figure.shapes.emplace_back(
        Box{{centre - half, middle - 9, 2 * half, 18}, theme().canvas, theme().edge, 9});
    figure.addLabel({centre, middle}, Qt::AlignHCenter, text, TextStyle::SmallStrong,
                    theme().muted);
}

Figure sequenceFigure(const Lens& lens, qreal width) {
    const Trace& trace = *lens.trace;
    const qreal narrowest = lens.scope.arrowsOnly && !trace.observed ? 310 : 370;
    SequenceSheet sheet{lens, trace, Lanes(trace, std::max(width, narrowest))};
    const Step aftermath = aftermathOf(trace);
    if (trace.resumes)
        sheet.addInterval(QObject::tr("resumes a handshake in method %1")
                              .arg(static_cast<int>(trace.resumes->parameters.method)),
                          true);
    addEvents(sheet, 0, aftermath);
    if (lens.scope.arrowsOnly)
        addOutcomes(sheet);
    if (aftermath < trace.events.size()) {
        sheet.addInterval(lens.scope.later.isEmpty() ? QObject::tr("after the handshake")
                                                     : lens.scope.later,
                          lens.sees(aftermath));
        addEvents(sheet, aftermath, trace.events.size());
    }
    sheet.addTraffic();

    Figure& figure = sheet.figure;
    std::vector<Shape> content = std::exchange(figure.shapes, std::move(sheet.bands));
    sheet.lanes.addTo(figure, sheet.y);
    std::ranges::move(content, std::back_inserter(figure.shapes));
    figure.size = {sheet.lanes.width(), sheet.y + 3};
    figure.size.rheight() += std::max(sheet.legend.addTo(figure, sheet.y + 2), Legend::lineHeight);
    return std::move(figure);
}

} // namespace edhoc::ui
