#include "ui/figure/sequence_lanes.h"

#include "ui/strings.h"

namespace edhoc::ui {
namespace {

constexpr qreal rightMargin = 8;
constexpr qreal headerWidth = 76;

} // namespace

Lanes::Lanes(const Trace& trace, qreal width) : trace_(trace) {
    lanes_.reserve(2 * trace.actors.size());
    for (ActorId actor = 0; actor < trace.actors.size(); ++actor)
        lanes_.push_back({actor, std::nullopt});
    for (const Session& session : trace.sessions) {
        const auto hasIt = [&](const Lane& lane) {
            return lane.actor == session.actor && lane.role == session.role;
        };
        if (!lanes_.at(session.actor).role)
            lanes_[session.actor].role = session.role;
        else if (std::ranges::none_of(lanes_, hasIt))
            lanes_.push_back({session.actor, session.role});
    }
    width_ = std::max(width, 92.0 * static_cast<qreal>(lanes_.size()));
}

qreal Lanes::positionOf(std::size_t lane) const {
    const qreal first = gutter + headerWidth / 2 - 10;
    const qreal last = width_ - rightMargin - headerWidth / 2;
    const auto gaps = static_cast<qreal>(std::max<std::size_t>(lanes_.size(), 2) - 1);
    return std::round(first + (last - first) * static_cast<qreal>(lane) / gaps) + 0.5;
}

qreal Lanes::of(ActorId actor, std::optional<Role> role) const {
    for (std::size_t lane = trace_.actors.size(); lane < lanes_.size(); ++lane)
        if (lanes_[lane].actor == actor && lanes_[lane].role == role)
            return positionOf(lane);
    return positionOf(actor);
}

qreal Lanes::of(const Event& event) const {
    return event.session ? of(event.actor, trace_.sessions[*event.session].role) : of(event.actor);
}

qreal Lanes::targetOf(Step transit) const {
    const Event& event = trace_.events[transit];
    if (event.passage == Passage::Delivered)
        for (const Event& later : std::span(trace_.events).subspan(transit))
            if (later.kind == EventKind::Process && later.message == event.message)
                return of(later);
    return event.session ? of(event.to, opposite(trace_.sessions[*event.session].role))
                         : of(event.to);
}

qreal Lanes::place(qreal centre, qreal width) const {
    const qreal left = std::min(centre - width / 2, width_ - rightMargin - width);
    return std::round(std::max(gutter, left)) + 0.5;
}

QString Lanes::subtitleOf(const Lane& lane) const {
    if (lane.actor == trace_.adversary)
        return QObject::tr("the network");
    return lane.role ? qs(nameOf(*lane.role)) : QObject::tr("not reached");
}

void Lanes::addTo(Figure& figure, qreal bottom) const {
    const Theme& colours = theme();
    for (std::size_t index = 0; index < lanes_.size(); ++index) {
        const Lane& lane = lanes_[index];
        const bool hostile = lane.actor == trace_.adversary;
        const qreal x = positionOf(index);
        figure.shapes.emplace_back(Line{.points = {{x, headerBottom}, {x, bottom}},
                                        .colour = hostile ? colours.danger : colours.faint,
                                        .dashed = hostile});
        figure.shapes.emplace_back(
            Box{.rect = {x - headerWidth / 2, 6.5, headerWidth, headerBottom - 7},
                .fill = hostile ? colours.danger : colours.text,
                .radius = 6});
        figure.addLabel({x, trace_.observed ? 23 : 16.5}, Qt::AlignHCenter,
                        qs(trace_.actors[lane.actor]), TextStyle::Strong, colours.canvas);
        if (!trace_.observed)
            figure.addLabel({x, 30.5}, Qt::AlignHCenter, subtitleOf(lane), TextStyle::Small,
                            colours.panel);
    }
}

} // namespace edhoc::ui
