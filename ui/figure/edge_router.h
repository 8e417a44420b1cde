#pragma once

#include <QPolygonF>
#include <QRectF>

#include <vector>

namespace edhoc::ui {

/// Finds right-angled paths between boxes along given lines. No path crosses a box; paths from one
/// source share their way, and those from different sources only ever cross.
class EdgeRouter {
public:
    /// The lines must be sorted, and each box must have some run through it both ways.
    EdgeRouter(std::vector<qreal> xs, std::vector<qreal> ys, std::vector<QRectF> boxes);

    /// From the border of one box to that of another. Earlier paths get the better ways.
    QPolygonF route(std::size_t from, std::size_t to);

private:
    static constexpr std::size_t nobody = SIZE_MAX;

    struct Junction {
        std::size_t box = nobody;
        /// The source whose path leaves in each direction: right, down, left, up.
        std::array<std::size_t, 4> owner{nobody, nobody, nobody, nobody};
    };

    [[nodiscard]] QPointF position(std::size_t junction) const;
    [[nodiscard]] std::size_t neighbour(std::size_t junction, std::size_t direction) const;
    [[nodiscard]] qreal stepCost(std::size_t junction, std::size_t heading, std::size_t direction,
                                 std::size_t from, std::size_t to) const;
    [[nodiscard]] std::vector<std::size_t> cheapestStates(std::size_t from, std::size_t to) const;

    std::vector<qreal> xs_, ys_;
    std::vector<QRectF> boxes_;
    std::vector<Junction> junctions_;
};

} // namespace edhoc::ui
