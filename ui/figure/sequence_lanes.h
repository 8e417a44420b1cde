#pragma once

#include "ui/figure/figure.h"

namespace edhoc::ui {

/// The lifelines of a message sequence: one for each actor, and a second for a device that takes
/// both roles.
class Lanes {
public:
    /// Left of it stand the numbers of the steps.
    static constexpr qreal gutter = 22;
    static constexpr qreal headerBottom = 40;

    /// It is at least as wide as the lifelines need.
    Lanes(const Trace& trace, qreal width);

    [[nodiscard]] qreal width() const { return width_; }
    /// Where the actor stands; the role matters if it has both.
    [[nodiscard]] qreal of(ActorId actor, std::optional<Role> role = {}) const;
    /// Where the event happens, or its message sets out.
    [[nodiscard]] qreal of(const Event& event) const;
    /// Where the message that travels in this step is going.
    [[nodiscard]] qreal targetOf(Step transit) const;
    /// The left edge of something of this width around `centre`, kept inside the figure.
    [[nodiscard]] qreal place(qreal centre, qreal width) const;

    void addTo(Figure& figure, qreal bottom) const;

private:
    struct Lane {
        ActorId actor = 0;
        std::optional<Role> role;
    };

    [[nodiscard]] qreal positionOf(std::size_t lane) const;
    [[nodiscard]] QString subtitleOf(const Lane& lane) const;

    const Trace& trace_;
    std::vector<Lane> lanes_;
    qreal width_;
};

} // namespace edhoc::ui
