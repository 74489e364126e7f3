#pragma once

#include "geometry/cubic.hpp"
#include "geometry/handle_length.hpp"
#include "geometry/piece_limits.hpp"

namespace arcpost {

/// An arc cut into equal cubics. Their height is linear in t.
struct CubicPlan {
    std::size_t count = 1;
    double alpha = 0;
    Vec2 turn{};           ///< the heading of one piece's sweep
    double deviation = 0;  ///< mm, an upper bound
};

/// The fewest cubics within the limits. With `chord_step` above 0, every chord that spans up to that much
/// of a cubic's t stays within them too.
CubicPlan plan_cubics(const Arc& arc, const PieceLimits& limits, Method method, double chord_step = 0);

/// The cubic for a whole arc of at most half a turn, which ends in the direction `end_outward`.
inline Cubic cubic_for(const Arc& arc, double alpha, Vec2 end_outward) {
    const double reach = alpha / std::abs(arc.sweep);
    const auto handle = [&](Vec2 outward, double radius) {
        return reach * (arc.growth() * outward + (arc.sweep * radius) * turned_left(outward));
    };
    const Vec2 start = arc.centre + arc.start_radius * arc.outward;
    const Vec2 end = arc.centre + arc.end_radius * end_outward;
    return {lift(arc.plane, start, arc.height_at(0)),
            lift(arc.plane, start + handle(arc.outward, arc.start_radius), arc.height_at(1.0 / 3)),
            lift(arc.plane, end - handle(end_outward, arc.end_radius), arc.height_at(2.0 / 3)),
            lift(arc.plane, end, arc.height_at(1))};
}

inline Cubic cubic_for(const Arc& arc, double alpha) { return cubic_for(arc, alpha, arc.outward_at(1)); }

/// Calls visit(cubic, u at its end) for each piece, in order.
template <class Visit>
void for_each_cubic(const Arc& arc, const CubicPlan& plan, Visit visit) {
    Vec2 outward = arc.outward;
    double from = 0;
    for (std::size_t done = 1; done <= plan.count; ++done) {
        const double to = static_cast<double>(done) / static_cast<double>(plan.count);
        const Vec2 next = done % turns_between_sines == 0 ? arc.outward_at(to) : rotated(outward, plan.turn);
        visit(cubic_for(arc.part(from, to, outward), plan.alpha, next), to);
        outward = next;
        from = to;
    }
}

}  // namespace arcpost
