#pragma once

#include <array>
#include <string_view>
#include <utility>

#include "geometry/piece_limits.hpp"

namespace arcpost {

/// Where chords lie. The first starts and the last ends on the arc in every case.
enum class Side { inside, outside, balanced };

inline constexpr std::array<std::pair<std::string_view, Side>, 3> side_names{
    {{"inside", Side::inside}, {"outside", Side::outside}, {"balanced", Side::balanced}}};

/// An arc cut into chords. The inner vertices are evenly spaced in u.
struct ChordPlan {
    std::size_t count = 1;
    double first = 1;      ///< u of the first inner vertex
    double step = 0;       ///< u between inner vertices
    double scale = 1;      ///< an inner vertex's radius over the arc's
    double deviation = 0;  ///< mm, an upper bound
    Vec2 turn{};           ///< the heading of the angle between inner vertices
};

/// The fewest chords within the limits.
ChordPlan plan_chords(const Arc& arc, const PieceLimits& limits, Side side = Side::inside);

/// Calls visit(point, u) for each inner vertex, in order.
template <class Visit>
[[gnu::always_inline]] inline void for_each_inner_vertex(const Arc& arc, const ChordPlan& plan, Visit visit) {
    for (std::size_t done = 0; done + 1 < plan.count; done += turns_between_sines) {
        double u = plan.first + static_cast<double>(done) * plan.step;
        Vec2 outward = plan.scale * (u == plan.step ? rotated(arc.outward, plan.turn) : arc.outward_at(u));
        for (std::size_t left = std::min(turns_between_sines, plan.count - 1 - done); left > 0; --left) {
            visit(lift(arc.plane, arc.centre + arc.radius_at(u) * outward, arc.height_at(u)), u);
            outward = rotated(outward, plan.turn);
            u += plan.step;
        }
    }
}

}  // namespace arcpost
