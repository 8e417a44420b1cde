#include "ui/figure/edge_router.h"

#include <queue>

namespace edhoc::ui {
namespace {

constexpr qreal bendCost = 26;
constexpr qreal crossingCost = 22;
constexpr qreal overlapCost = 2000;
constexpr qreal sharedDiscount = 0.55;

std::size_t reverse(std::size_t direction) {
    return (direction + 2) % 4;
}

/// Where the axis-parallel line from `outside` into the box meets its border.
QPointF onBorder(QPointF outside, const QRectF& box) {
    return {std::clamp(outside.x(), box.left(), box.right()),
            std::clamp(outside.y(), box.top(), box.bottom())};
}

qreal offCentre(QPointF point, const QRectF& box) {
    return (point - box.center()).manhattanLength() * 1.25;
}

} // namespace

EdgeRouter::EdgeRouter(std::vector<qreal> xs, std::vector<qreal> ys, std::vector<QRectF> boxes)
    : xs_(std::move(xs)), ys_(std::move(ys)), boxes_(std::move(boxes)),
      junctions_(xs_.size() * ys_.size()) {
    for (std::size_t junction = 0; junction < junctions_.size(); ++junction)
        for (std::size_t box = 0; box < boxes_.size(); ++box)
            if (boxes_[box].contains(position(junction)))
                junctions_[junction].box = box;
}

QPointF EdgeRouter::position(std::size_t junction) const {
    return {xs_[junction % xs_.size()], ys_[junction / xs_.size()]};
}

std::size_t EdgeRouter::neighbour(std::size_t junction, std::size_t direction) const {
    const std::size_t column = junction % xs_.size();
    switch (direction) {
    case 0:
        return column + 1 < xs_.size() ? junction + 1 : nobody;
    case 1:
        return junction + xs_.size() < junctions_.size() ? junction + xs_.size() : nobody;
    case 2:
        return column > 0 ? junction - 1 : nobody;
    default:
        return junction >= xs_.size() ? junction - xs_.size() : nobody;
    }
}

qreal EdgeRouter::stepCost(std::size_t junction, std::size_t heading, std::size_t direction,
                           std::size_t from, std::size_t to) const {
    const Junction& here = junctions_[junction];
    const std::size_t next = neighbour(junction, direction);
    const auto isForeign = [from](std::size_t owner) { return owner != nobody && owner != from; };
    qreal cost = (position(next) - position(junction)).manhattanLength();
    if (here.owner.at(direction) == from)
        cost *= sharedDiscount;
    if (isForeign(here.owner.at(direction)))
        cost += overlapCost;
    if (direction != heading)
        cost += bendCost;
    if (here.box == nobody && std::ranges::any_of(here.owner, isForeign))
        cost += direction == heading ? crossingCost : overlapCost;
    return junctions_[next].box == to ? cost + offCentre(position(next), boxes_[to]) : cost;
}

/// A* over states, each a junction and a heading.
std::vector<std::size_t> EdgeRouter::cheapestStates(std::size_t from, std::size_t to) const {
    std::vector<qreal> costs(4 * junctions_.size(), std::numeric_limits<qreal>::infinity());
    std::vector<std::size_t> parents(costs.size(), nobody);
    std::vector<bool> settled(costs.size());
    using Entry = std::pair<qreal, std::size_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    const auto offer = [&](std::size_t state, qreal cost, std::size_t parent) {
        if (cost >= costs[state])
            return;
        costs[state] = cost;
        parents[state] = parent;
        queue.emplace(cost + sharedDiscount *
                                 (position(state / 4) - boxes_[to].center()).manhattanLength(),
                      state);
    };
    for (std::size_t state = 0; state < costs.size(); ++state)
        if (junctions_[state / 4].box == from)
            offer(state, offCentre(position(state / 4), boxes_[from]), nobody);

    while (junctions_[queue.top().second / 4].box != to) {
        const std::size_t state = queue.top().second;
        queue.pop();
        for (std::size_t direction = 0; direction < 4 && !settled[state]; ++direction) {
            const std::size_t next = neighbour(state / 4, direction);
            if (next != nobody && direction != reverse(state % 4) &&
                (junctions_[next].box == nobody || junctions_[next].box == to))
                offer(4 * next + direction,
                      costs[state] + stepCost(state / 4, state % 4, direction, from, to), state);
        }
        settled[state] = true;
    }
    std::vector<std::size_t> states;
    for (std::size_t state = queue.top().second; state != nobody; state = parents[state])
        states.insert(states.begin(), state);
    return states;
}

QPolygonF EdgeRouter::route(std::size_t from, std::size_t to) {
    const std::vector<std::size_t> states = cheapestStates(from, to);
    QPolygonF points{onBorder(position(states[1] / 4), boxes_[from])};
    for (std::size_t i = 1; i < states.size(); ++i) {
        const std::size_t direction = states[i] % 4;
        junctions_[states[i - 1] / 4].owner.at(direction) = from;
        junctions_[states[i] / 4].owner.at(reverse(direction)) = from;
        if (i > 1 && direction != states[i - 1] % 4)
            points << position(states[i - 1] / 4);
    }
    return points << onBorder(position(states[states.size() - 2] / 4), boxes_[to]);
}

} // namespace edhoc::ui
