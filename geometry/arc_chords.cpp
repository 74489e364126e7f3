#include "geometry/arc_chords.hpp"

namespace arcpost {
namespace {

/// The angle whose 1 - cos is `value`, in a form that keeps its digits at radii of kilometres.
double arc_versine(double value) { return 2 * std::asin(std::sqrt(std::min(value, 1.0) / 2)); }

/// How far a spiral's growth adds to the error of a chord that spans `angle`.
double spiral_error(const Arc& arc, double angle) {
    return std::abs(arc.growth() / arc.sweep) * squared(angle) / 4;
}

/// The deviation that a radial error of 1, as a part of the radius, brings with it. A spiral's error grows
/// with the squared angle, and that is at most pi^2 times the sag, or the sag's two halves where chords
/// `dip`.
double deviation_scale(const Arc& arc, double dip) {
    return arc.larger_radius() + (1 + dip) * spiral_error(arc, pi);
}

ChordPlan inside_chords(const Arc& arc, const PieceLimits& limits) {
    const double sweep = std::abs(arc.sweep);
    const double widest = 2 * arc_versine(limits.deviation / deviation_scale(arc, 0));
    const std::size_t count = piece_count(sweep / std::min(widest, widest_step(arc, limits)));
    const double step = 1 / static_cast<double>(count);
    // The sine of a quarter step gives both the sag and, doubled twice, the turn.
    const double sine = std::sin(step * arc.sweep / 4);
    const double sag = 2 * squared(sine);
    const Vec2 half{1 - sag, 2 * sine * std::sqrt(1 - squared(sine))};
    const Vec2 turn{1 - 2 * squared(half.y), 2 * half.x * half.y};
    return {count, step, step, 1, arc.larger_radius() * sag + spiral_error(arc, step * sweep), turn};
}

/// Chords whose inner vertices lie `out` beyond the circle and that dip `in` below it, as parts of the
/// radius.
struct Straddle {
    double end_angle;
    double inner_angle;

    Straddle(double in, double out)
        : end_angle(arc_versine(in) + arc_versine((in + out) / (1 + out))),
          inner_angle(2 * arc_versine((in + out) / (1 + out))) {}

    double covered(std::size_t count) const {
        return 2 * end_angle + static_cast<double>(count - 2) * inner_angle;
    }
};

/// `dip` is 0 for chords that touch the arc from outside, and 1 for chords that straddle it evenly.
ChordPlan straddling_chords(const Arc& arc, const PieceLimits& limits, double dip) {
    const double sweep = std::abs(arc.sweep);
    // Past a quarter of the radius, chords that long would no longer follow the arc's direction.
    double allowance = std::min(0.25, limits.deviation / deviation_scale(arc, dip));
    // Off the flat circle, a point's small lead or lag along its chord counts as error too.
    const bool flat = arc.rise == 0 && std::abs(arc.growth()) < limits.deviation * sweep;
    const double lag = flat ? 1 : std::sqrt(1 + 16 * allowance);
    allowance /= lag;

    const Straddle widest(dip * allowance, allowance);
    const double shrink = std::min(1.0, widest_step(arc, limits) / (1 + allowance) / widest.inner_angle);
    const double inner_chords = (sweep / shrink - 2 * widest.end_angle) / widest.inner_angle;
    const std::size_t count = std::max<std::size_t>(2, piece_count(2 + inner_chords));

    // The count is whole, so less than the full allowance covers the sweep: find how much.
    double needed = allowance;
    for (int round = 0; round < 6; ++round) {
        needed *= squared(sweep / Straddle(dip * needed, needed).covered(count));
    }
    needed = std::min(allowance, needed * (1 + 1e-4));
    const Straddle used(dip * needed, needed);
    const double covered = used.covered(count);
    return {count,
            used.end_angle / covered,
            used.inner_angle / covered,
            1 + needed,
            needed * lag * deviation_scale(arc, dip),
            heading(used.inner_angle / covered * arc.sweep)};
}

}  // namespace

ChordPlan plan_chords(const Arc& arc, const PieceLimits& limits, Side side) {
    if (side == Side::outside) {
        // A sag this far under the tolerance is lost in the rounding of the printed ends.
        const ChordPlan single = inside_chords(arc, limits);
        if (single.count == 1 && single.deviation < limits.deviation / 1000) return single;
        return straddling_chords(arc, limits, 0);
    }
    const ChordPlan inside = inside_chords(arc, limits);
    if (side == Side::inside || inside.count == 1) return inside;
    const ChordPlan balanced = straddling_chords(arc, limits, 1);
    return balanced.count <= inside.count ? balanced : inside;
}

}  // namespace arcpost
