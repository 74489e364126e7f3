#include "geometry/arc_cubics.hpp"

namespace arcpost {
namespace {

// A cubic's angle is not quite linear in t. Per mm of growth or of rise, that puts a piece off its arc by
// at most these factors times its sweep cubed and squared, for every method up to half a turn.
constexpr double spiral_error = 0.0068;
constexpr double helix_error = 0.0021;

CubicPlan plan_of(const Arc& arc, std::size_t count, Method method, double chord_step) {
    const double share = 1 / static_cast<double>(count);
    const double sweep = std::abs(arc.sweep) * share;
    const Sweep angles(sweep);
    const double alpha = alpha_for(method, angles);
    const Range radial = radial_error(alpha, angles);
    const Vec2 half{angles.half.x, std::copysign(1.0, arc.sweep) * angles.half.y};
    const Vec2 turn = rotated(half, half);
    double deviation = arc.larger_radius() * std::max(-radial.low, radial.high) +
                       (spiral_error * std::abs(arc.growth()) * sweep + helix_error * std::abs(arc.rise)) *
                           share * squared(sweep);
    if (chord_step > 0) {
        // Which way a piece faces does not change its acceleration.
        const Arc widest = arc.growth() > 0 ? arc.part(1 - share, 1, {1, 0}) : arc.part(0, share, {1, 0});
        deviation += squared(chord_step) / 8 * cubic_for(widest, alpha, turn).greatest_acceleration();
    }
    return {count, alpha, turn, deviation};
}

}  // namespace

CubicPlan plan_cubics(const Arc& arc, const PieceLimits& limits, Method method, double chord_step) {
    std::size_t count = piece_count(std::abs(arc.sweep) / widest_step(arc, limits));
    while (count <= max_pieces) {
        const CubicPlan plan = plan_of(arc, count, method, chord_step);
        if (plan.deviation <= limits.deviation) return plan;
        // The error falls more slowly than the 8th power of the count, so this never skips a count that fits.
        const double factor = std::sqrt(std::sqrt(std::sqrt(plan.deviation / limits.deviation)));
        count = std::max(count + 1, piece_count(std::floor(static_cast<double>(count) * factor)));
    }
    return {.count = count};
}

}  // namespace arcpost
