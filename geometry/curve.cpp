#include "geometry/curve.hpp"

#include <optional>

#include "geometry/piece_limits.hpp"

namespace arcpost {
namespace {

void cut_cubic(const Cubic& cubic, double from, double to, int depth, std::vector<double>& cuts) {
    const Cubic part = cubic.part(from, to);
    const Vec3 chord = part.p3 - part.p0;
    // The tangent stays within the cone of the control legs; a short hook at one end would mislead `nearest`.
    const auto follows_chord = [&](Vec3 leg) {
        return length(leg) < 1e-7 || dot(leg, chord) > 0.7 * length(leg) * length(chord);
    };
    // No cut settles a cusp. The piece that holds one must be too short to matter, however large the cubic.
    constexpr int usual_depth = 12;
    constexpr int greatest_depth = 24;
    const bool is_speck = depth == greatest_depth || (depth >= usual_depth && part.polygon_length() < 1e-5);
    if (is_speck || (follows_chord(part.p1 - part.p0) && follows_chord(part.p2 - part.p1) &&
                     follows_chord(part.p3 - part.p2))) {
        cuts.push_back(to);
        return;
    }
    cut_cubic(cubic, from, (from + to) / 2, depth + 1, cuts);
    cut_cubic(cubic, (from + to) / 2, to, depth + 1, cuts);
}

double greatest_acceleration(const Curve& curve) {
    if (const auto* arc = std::get_if<Arc>(&curve)) {
        return arc->larger_radius() * squared(arc->sweep) + 2 * std::abs(arc->growth() * arc->sweep);
    }
    const auto* cubic = std::get_if<Cubic>(&curve);
    return cubic != nullptr ? cubic->greatest_acceleration() : 0;
}

Sample sample_towards(const Arc& arc, double u, Vec2 outward) {
    const double radius = arc.radius_at(u);
    return {u, lift(arc.plane, arc.centre + radius * outward, arc.height_at(u)),
            lift(arc.plane, arc.growth() * outward + (radius * arc.sweep) * turned_left(outward), arc.rise)};
}

Sample nearest_on_segment(const Segment& segment, const Stretch& stretch, Vec3 point) {
    const Vec3 along = segment.end - segment.start;
    const double size = dot(along, along);
    const double u = size == 0 ? stretch.from.u : dot(point - segment.start, along) / size;
    if (u <= stretch.from.u) return stretch.from;
    return u >= stretch.to.u ? stretch.to : Sample{u, segment.start + u * along, along};
}

/// Where the stretch passes the point's direction, if it does: on a flat circle, the nearest place.
std::optional<Sample> abreast(const Arc& arc, const Stretch& stretch, Vec3 point) {
    const Vec2 radial = project(arc.plane, point) - arc.centre;
    const double u = stretch.from.u +
                     angle_between(project(arc.plane, stretch.from.point) - arc.centre, radial) / arc.sweep;
    // A small radius far from the origin has too few digits left to give a direction.
    if (!(u > stretch.from.u && u < stretch.to.u) || dot(radial, radial) < 1e-6) return std::nullopt;
    return sample_towards(arc, u, unit(radial));
}

}  // namespace

Sample sample(const Curve& curve, double u) {
    if (const auto* segment = std::get_if<Segment>(&curve)) {
        return {u, lerp(segment->start, segment->end, u), segment->end - segment->start};
    }
    if (const auto* arc = std::get_if<Arc>(&curve)) return sample_towards(*arc, u, arc->outward_at(u));
    const auto& cubic = std::get<Cubic>(curve);
    return {u, cubic.at(u), cubic.velocity(u)};
}

Sample nearest(const Stretch& stretch, Vec3 point, double slack) {
    if (const auto* segment = std::get_if<Segment>(stretch.curve))
        return nearest_on_segment(*segment, stretch, point);
    const auto gap = [&](const Sample& at) { return dot(at.point - point, at.point - point); };
    Sample best = gap(stretch.to) < gap(stretch.from) ? stretch.to : stretch.from;
    if (const auto* arc = std::get_if<Arc>(stretch.curve)) {
        if (const auto guess = abreast(*arc, stretch, point); guess && gap(*guess) < gap(best)) best = *guess;
    }
    double best_gap = gap(best);
    const Vec3 chord = stretch.to.point - stretch.from.point;
    // Where a cubic is slow, a step overshoots; the next is then half as long.
    double longest_step = stretch.span();
    double chord_pace = 1 / stretch.span();
    for (int round = 0; round < 24 && stretch.span() > 0; ++round) {
        // A cubic may stand still at an end; the chord then gives the direction.
        const bool still = dot(best.velocity, best.velocity) <
                           squared(std::min(chord_pace, 0.01 / stretch.span())) * dot(chord, chord);
        const Vec3 velocity = still ? chord_pace * chord : best.velocity;
        const double speed_squared = dot(velocity, velocity);
        if (speed_squared == 0) break;
        const double step =
            std::clamp(dot(point - best.point, velocity) / speed_squared, -longest_step, longest_step);
        const double u = std::clamp(best.u + step, stretch.from.u, stretch.to.u);
        if (squared(u - best.u) * speed_squared <= squared(slack) + 1e-8 * best_gap) break;
        const Sample next = sample(*stretch.curve, u);
        if (const double next_gap = gap(next); next_gap < best_gap) {
            best = next;
            best_gap = next_gap;
            // It is slower there than the chord says, so steps at the chord's pace would creep.
            if (still) chord_pace /= 4;
        } else {
            longest_step = std::abs(u - best.u) / 2;
        }
    }
    return best;
}

std::vector<double> gentle_cuts(const Curve& curve) {
    std::vector<double> cuts;
    if (const auto* cubic = std::get_if<Cubic>(&curve)) {
        cut_cubic(*cubic, 0, 1, 0, cuts);
        return cuts;
    }
    const auto* arc = std::get_if<Arc>(&curve);
    const std::size_t count = arc != nullptr ? piece_count(std::abs(arc->sweep) / (pi / 2)) : 1;
    for (std::size_t cut = 1; cut <= count; ++cut) {
        cuts.push_back(static_cast<double>(cut) / static_cast<double>(count));
    }
    return cuts;
}

bool append_polyline(const Stretch& stretch, double error, std::size_t most, std::vector<Vec3>& points) {
    const std::size_t count =
        piece_count(stretch.span() * std::sqrt(greatest_acceleration(*stretch.curve) / (8 * error)));
    if (points.size() + count > most) return false;
    for (std::size_t index = 1; index < count; ++index) {
        const double share = static_cast<double>(index) / static_cast<double>(count);
        points.push_back(sample(*stretch.curve, stretch.from.u + share * stretch.span()).point);
    }
    points.push_back(stretch.to.point);
    return true;
}

}  // namespace arcpost
