#include "ui/figure/diagrams.h"

#include "ui/figure/sequence_tokens.h"
#include "ui/strings.h"

namespace edhoc::ui {
namespace {

constexpr qreal gutter = 22;
constexpr qreal rightMargin = 8;
constexpr qreal headerWidth = 76;
constexpr qreal headerBottom = 40;
constexpr qreal padding = 5;
constexpr qreal rowGap = 7;
constexpr qreal maxBoxWidth = 236;

class SequenceDrawing {
public:
    SequenceDrawing(const Lens& lens, qreal width)
        : lens_(lens), trace_(*lens.trace),
          width_(std::max({width, 370.0, 92.0 * static_cast<qreal>(trace_.actors.size())})) {}

    Figure draw() && {
        for (Step step = 0; step < trace_.events.size();) {
            if (trace_.events[step].kind == EventKind::Transit)
                addTransit(step++);
            else
                step = addActivity(step);
        }
        figure_.size = {width_, y_ + 4};
        std::vector<Shape> content = std::exchange(figure_.shapes, std::move(bands_));
        for (ActorId actor = 0; actor < trace_.actors.size(); ++actor)
            addLifeline(actor);
        figure_.shapes.insert(figure_.shapes.end(), content.begin(), content.end());
        return std::move(figure_);
    }

private:
    [[nodiscard]] qreal laneOf(ActorId actor) const {
        const qreal first = gutter + headerWidth / 2 - 10;
        const qreal last = width_ - rightMargin - headerWidth / 2;
        const auto gaps = static_cast<qreal>(std::max<std::size_t>(trace_.actors.size(), 2) - 1);
        return std::round(first + (last - first) * static_cast<qreal>(actor) / gaps) + 0.5;
    }

    /// The left edge of something of this width around `centre`, kept inside the figure.
    [[nodiscard]] qreal place(qreal centre, qreal width) const {
        return std::round(
                   std::max(gutter, std::min(centre - width / 2, width_ - rightMargin - width))) +
               0.5;
    }

    [[nodiscard]] QString rolesOf(ActorId actor) const {
        std::array<bool, 2> takes{};
        for (const Session& session : trace_.sessions)
            if (session.actor == actor)
                takes.at(static_cast<std::size_t>(session.role)) = true;
        if (actor == trace_.adversary)
            return QObject::tr("the network");
        if (takes[0] == takes[1])
            return takes[0] ? QObject::tr("both roles") : QObject::tr("not reached");
        return qs(nameOf(takes[0] ? Role::Initiator : Role::Responder));
    }

    void addLifeline(ActorId actor) {
        const Theme& colours = theme();
        const bool hostile = actor == trace_.adversary;
        const qreal x = laneOf(actor);
        figure_.shapes.emplace_back(Line{{{x, headerBottom}, {x, y_}},
                                         hostile ? colours.danger : colours.faint,
                                         1,
                                         false,
                                         hostile});
        figure_.shapes.emplace_back(Box{{x - headerWidth / 2, 6.5, headerWidth, headerBottom - 7},
                                        hostile ? colours.danger : colours.text,
                                        Qt::transparent,
                                        6});
        figure_.addLabel({x, trace_.observed ? 23 : 16.5}, Qt::AlignHCenter,
                         qs(trace_.actors[actor]), TextStyle::Strong, colours.canvas);
        if (!trace_.observed)
            figure_.addLabel({x, 30.5}, Qt::AlignHCenter, rolesOf(actor), TextStyle::Small,
                             colours.panel);
    }

    /// The step's number, and a band behind it if it is the current or a selected one.
    void markStep(Step step, qreal top, qreal height, qreal middle) {
        const bool current = step == lens_.step && step + 1 < trace_.events.size();
        const bool marked = current || lens_.isLitEvent(step);
        const QRectF row(2, top, width_ - 4, height);
        if (step == lens_.step)
            figure_.latest = row;
        if (marked)
            bands_.emplace_back(Box{row, theme().accentSoft, Qt::transparent, 4});
        if (current || (marked && figure_.attention.isNull()))
            figure_.attention = row;
        if (step == lens_.step && trace_.events[step].passage == Passage::InFlight)
            figure_.attention = row;
        figure_.addLabel({gutter - 5, middle}, Qt::AlignRight, QString::number(step + 1),
                         marked ? TextStyle::SmallStrong : TextStyle::Small,
                         marked ? theme().accent : theme().edge);
    }

    /// One box for the events of one session, or of the adversary, that follow each other.
    Step addActivity(Step first) {
        const Event& opening = trace_.events[first];
        const bool hostile = opening.actor == trace_.adversary;
        std::vector<Flow> flows;
        qreal top = y_ + padding - 1;
        qreal width = 0;
        qreal visibleBottom = 0;
        for (Step step = first; step < trace_.events.size(); ++step) {
            const Event& event = trace_.events[step];
            if (event.kind == EventKind::Transit || event.actor != opening.actor ||
                (!hostile && event.session != opening.session))
                break;
            std::vector<Token> tokens = eventTokens(lens_, step);
            if (step == first && !hostile &&
                trace_.label(*event.session) != trace_.actors[event.actor]) {
                tokens.insert(tokens.begin(), {QString("#%1").arg(*event.session + 1),
                                               TextStyle::SmallStrong, theme().muted});
                if (tokens.size() > 1)
                    tokens[1].startsLine = false;
            }
            flows.emplace_back(std::move(tokens), maxBoxWidth, Qt::AlignLeft);
            width = std::max(width, flows.back().size().width());
            top += flows.back().size().height() + 3;
            if (lens_.sees(step))
                visibleBottom = top + padding - 4;
        }

        const qreal left = place(laneOf(opening.actor), width + 2 * padding);
        if (visibleBottom > 0)
            figure_.shapes.emplace_back(Box{{left, y_, width + 2 * padding, visibleBottom - y_},
                                            hostile ? theme().dangerSoft : theme().panel,
                                            hostile ? theme().danger : theme().border});
        qreal y = y_ + padding - 1;
        for (std::size_t i = 0; i < flows.size(); ++i) {
            const Event& event = trace_.events[first + i];
            const qreal height = flows[i].size().height();
            if (lens_.sees(first + i)) {
                markStep(first + i, y - 2, height + 4, y + 8);
                figure_.hotspots.push_back({{left, y - 1, width + 2 * padding, height + 2},
                                            {.event = first + i},
                                            event.session,
                                            qs(event.caption)});
                const std::size_t before = figure_.hotspots.size();
                flows[i].addTo(figure_, {left + padding, y}, event.session);
                for (std::size_t chip = before;
                     chip < figure_.hotspots.size() && first + i == lens_.step; ++chip)
                    figure_.fresh.push_back(figure_.hotspots[chip].rect);
            }
            y += height + 3;
        }
        y_ = top + padding - 4 + rowGap;
        return first + flows.size();
    }

    void addArrow(const Event& event, qreal y) {
        const Theme& colours = theme();
        const bool hostile = event.actor == trace_.adversary;
        const QColor colour = hostile ? colours.danger : colours.text;
        const qreal from = laneOf(event.actor);
        const qreal to = event.to == event.actor ? from + 90 : laneOf(event.to);
        const bool arrives =
            event.passage == Passage::Delivered || event.passage == Passage::Intercepted;
        const qreal end = arrives                             ? to
                          : event.passage == Passage::Dropped ? to - std::copysign(9, to - from)
                                                              : from + (to - from) * 0.8;
        figure_.shapes.emplace_back(Line{{{from, y}, {end, y}},
                                         colour,
                                         1.5,
                                         event.passage != Passage::Dropped,
                                         event.passage == Passage::InFlight});
        if (event.passage == Passage::Dropped)
            figure_.shapes.emplace_back(
                Mark{{to - 7, y - 7, 14, 14}, Glyph::Cross, colours.danger});
        if (const qreal tap = trace_.adversary ? laneOf(*trace_.adversary) : from;
            (tap - from) * (end - tap) > 0)
            figure_.shapes.emplace_back(
                Box{{tap - 3, y - 3, 6, 6}, colours.danger, colours.canvas, 3});
    }

    void addTransit(Step step) {
        const Event& event = trace_.events[step];
        const MessageId id = event.message.value();
        const Message& message = trace_.messages[id];
        const qreal centre = (laneOf(event.actor) + laneOf(event.to)) / 2;
        const qreal span = std::abs(laneOf(event.actor) - laneOf(event.to));
        const Flow fields(fieldTokens(lens_, id), std::max(span - 8, 240.0), Qt::AlignHCenter);
        const qreal height = 21 + std::max(fields.size().height(), 16.0);
        if (lens_.sees(step)) {
            std::vector<Token> heading{
                {qs(nameOf(message.kind)), TextStyle::Strong},
                {QObject::tr("%1 B").arg(message.bytes.size()), TextStyle::Small, theme().muted}};
            if (!event.title.empty())
                heading.push_back({qs(event.title), TextStyle::SmallStrong,
                                   event.passage == Passage::InFlight || trace_.observed
                                       ? theme().accent
                                       : theme().danger});
            const Flow title(std::move(heading), width_, Qt::AlignLeft);
            // A long title gives way to the cross of a dropped message.
            const qreal away = event.passage == Passage::Dropped
                                   ? std::max(0.0, (title.size().width() - span) / 2 + 8)
                                   : 0;
            const QRectF plate({place(centre + std::copysign(away, laneOf(event.actor) - centre),
                                      title.size().width()),
                                y_ - 1},
                               title.size());
            const bool selected = lens_.selection.message == id && !lens_.selection.span;
            const bool marked =
                (step == lens_.step && step + 1 < trace_.events.size()) || lens_.isLitEvent(step);
            const std::optional<SessionId> session =
                message.sessions.empty() ||
                        (lens_.focus && contains(message.sessions, *lens_.focus))
                    ? std::nullopt
                    : std::optional(message.sessions.front());

            markStep(step, y_ - 2, height + 4, y_ + 16);
            figure_.shapes.emplace_back(
                Box{plate.adjusted(-3, 0, 0, 0), marked ? theme().accentSoft : theme().canvas});
            title.addTo(figure_, plate.topLeft(), session);
            if (selected)
                figure_.addRing(plate.adjusted(-3, 1, -1, -2), 3);
            addArrow(event, y_ + 16);
            if (step == lens_.step)
                figure_.travel = {laneOf(event.actor), y_ + 16, laneOf(event.to), y_ + 16};
            if (lens_.differences && lens_.differences->messages.contains(id))
                figure_.addDifference({plate.left() - 13, y_ + 6});
            figure_.hotspots.push_back({plate.united({centre - span / 2, y_ + 11, span, 9}),
                                        {.message = id},
                                        session,
                                        qs(event.caption)});
            fields.addTo(figure_, {place(centre, fields.size().width()), y_ + 21}, session);
        }
        y_ += height + rowGap;
    }

    const Lens& lens_;
    const Trace& trace_;
    qreal width_;
    qreal y_ = headerBottom + 7.5;
    Figure figure_;
    std::vector<Shape> bands_;
};

} // namespace

Figure sequenceFigure(const Lens& lens, qreal width) {
    return SequenceDrawing(lens, width).draw();
}

} // namespace edhoc::ui
