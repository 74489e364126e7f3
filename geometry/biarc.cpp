#include "geometry/biarc.hpp"

#include <array>
#include <optional>

#include "geometry/cubic_chords.hpp"
#include "geometry/gap.hpp"

namespace arcpost {
namespace {

/// The direction in which a cubic leaves p0, which a handle of no length does not give.
Vec2 departure(Vec3 p0, Vec3 p1, Vec3 p2, Vec3 p3) {
    const double negligible = 1e-7 * distance(p0, p3);
    if (distance(p0, p1) > negligible) return unit(flat(p1 - p0));
    return unit(flat((distance(p0, p2) > negligible ? p2 : p3) - p0));
}

Curve arc_from_tangent(Vec3 start, Vec2 tangent, Vec3 end) {
    const Vec2 chord = flat(end - start);
    const double half_sweep = angle_between(tangent, chord);
    if (std::abs(half_sweep) < 1e-6) return Segment{start, end};
    const Vec2 centre = flat(start) + (length(chord) / (2 * std::sin(half_sweep))) * turned_left(tangent);
    return Arc::between(Plane::xy, start, end, centre, 2 * half_sweep);
}

/// The biarc whose joint is as far from one end as from the other, if it is within the tolerance.
std::optional<std::array<FittedCurve, 2>> fit_one(const Cubic& cubic, double tolerance) {
    const Vec2 chord = flat(cubic.p3 - cubic.p0);
    if (length(chord) < tolerance / 100) return std::nullopt;
    const Vec2 leaving = departure(cubic.p0, cubic.p1, cubic.p2, cubic.p3);
    const Vec2 arriving = -1 * departure(cubic.p3, cubic.p2, cubic.p1, cubic.p0);
    const double before = angle_between(leaving, chord);
    const double after = angle_between(chord, arriving);
    if (std::max(std::abs(before), std::abs(after)) > pi / 2 + 1e-3) return std::nullopt;

    const Vec2 bulge = (-std::tan((before + after) / 4) / 2) * turned_left(chord);
    const Vec3 joint = lerp(cubic.p0, cubic.p3, 0.5) + lift(Plane::xy, bulge, 0);
    const Curve first = arc_from_tangent(cubic.p0, leaving, joint);
    const Curve second = arc_from_tangent(joint, unit(flat(sample(first, 1).velocity)), cubic.p3);

    const Curve source = cubic;
    const Stretch all = Stretch::whole(source);
    const Precision precision{tolerance / 8, tolerance};
    const Sample middle = nearest(all, joint, tolerance / 100);
    const double one = measure_gap({&source, all.from, middle}, Stretch::whole(first), precision).bound;
    if (!(one <= tolerance)) return std::nullopt;
    const double other = measure_gap({&source, middle, all.to}, Stretch::whole(second), precision).bound;
    if (!(other <= tolerance)) return std::nullopt;
    return {{{{first, one}, {second, other}}}};
}

bool is_straight(const Cubic& cubic, double tolerance) {
    return chord_deviation(cubic) <= std::min(tolerance, 1e-5 * distance(cubic.p0, cubic.p3));
}

/// Too small to have a direction, like the tip of a cusp.
bool is_speck(const Cubic& cubic, double tolerance) { return cubic.polygon_length() <= tolerance; }

}  // namespace

std::vector<FittedCurve> fit_biarcs(const Cubic& cubic, double tolerance) {
    std::vector<FittedCurve> pieces;
    double from = 0;
    while (from < 1 && pieces.size() <= max_pieces) {
        const double to = longest_span(from, 4, [&](double end) {
            const Cubic part = cubic.part(from, end);
            return is_straight(part, tolerance) || is_speck(part, tolerance) || fit_one(part, tolerance);
        });
        const Cubic part = cubic.part(from, to);
        const auto pair = is_straight(part, tolerance) ? std::nullopt : fit_one(part, tolerance);
        if (pair) {
            pieces.insert(pieces.end(), pair->begin(), pair->end());
        } else {
            pieces.push_back({Segment{part.p0, part.p3}, chord_deviation(part)});
        }
        from = to;
    }
    return pieces;
}

}  // namespace arcpost
