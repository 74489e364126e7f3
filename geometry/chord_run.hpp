#pragma once

#include <optional>

#include "geometry/arc.hpp"
#include "geometry/gap.hpp"

namespace arcpost {

/// Measures a chain of chords against the one arc that they stand for, in closed form. Each point of a chord
/// is paired with the arc's point at the same angle.
class ChordRun {
public:
    enum class Progress { under_way, complete, unfit };

    /// The chain starts at the arc's start, and must end at `end`, which is the arc's.
    ChordRun(const Arc& arc, Vec3 end)
        : arc_(arc), end_(end), radial_(arc.start_radius * arc.outward), reach_(arc.start_radius) {}

    /// `unfit` if the chord goes backwards, turns too far or passes the end; the chain must then be measured
    /// another way.
    [[gnu::always_inline]] inline Progress add(Vec3 vertex);

    /// The share of the arc that the chords so far cover.
    double done() const { return angle_ / std::abs(arc_.sweep); }
    /// mm; an upper bound.
    double deviation() const { return std::sqrt(squared(radial_gap_ + model_error_) + squared(height_gap_)); }
    /// Whether no other pairing can be more than 0.7% better.
    bool is_tight() const {
        return deviation() <= 1.005 * radial_gap_ &&
               std::abs(arc_.growth()) <= 0.03 * arc_.start_radius * std::abs(arc_.sweep);
    }
    std::size_t worst_chord() const { return worst_chord_; }
    /// Where the paths are farthest apart, given the ends of the worst chord.
    PointPair widest(Vec3 from, Vec3 to) const;

private:
    /// The tangent of half a chord's angle, up to which the terms left out below stay within `model_error_`.
    static constexpr double widest_half_chord = 0.37;

    const Arc& arc_;
    Vec3 end_;
    Vec2 radial_;  ///< from the centre to the last vertex
    double reach_;
    double angle_ = 0;
    double inward_ = 0;  ///< how far the last vertex lies inside the arc
    double above_ = 0;
    std::size_t chords_ = 0;

    double radial_gap_ = 0;
    double height_gap_ = 0;
    double model_error_ = 0;
    std::size_t worst_chord_ = 0;
    double worst_share_ = 0;  ///< of that chord
    double worst_u_ = 0;
};

inline ChordRun::Progress ChordRun::add(Vec3 vertex) {
    const Vec2 radial = project(arc_.plane, vertex) - arc_.centre;
    const double reach = length(radial);
    const double tangent =
        (arc_.sweep < 0 ? -1 : 1) * cross(radial_, radial) / (reach_ * reach + dot(radial_, radial));
    if (!(tangent > 0 && tangent <= widest_half_chord)) return Progress::unfit;
    const double t2 = squared(tangent);
    const double before = done();
    angle_ += 2 * gentle_atan(tangent);
    const double u = done();
    const double inward = arc_.radius_at(u) - reach;
    const double above = height_of(arc_.plane, vertex) - arc_.height_at(u);
    const double secant = std::sqrt(1 + t2);
    const double sag = arc_.radius_at((before + u) / 2) * t2 / (secant * (secant + 1));

    // Along the chord, the radial gap is a parabola of height `sag` on the line from one end's gap to the
    // other's.
    const double share = std::clamp(0.5 + (inward - inward_) / (8 * sag), 0.0, 1.0);
    const double deepest = inward_ + share * (inward - inward_) + 4 * sag * share * (1 - share);
    if (const double gap = std::max(deepest, -inward); gap > radial_gap_) {
        radial_gap_ = gap;
        worst_chord_ = chords_;
        worst_share_ = deepest >= -inward ? share : 1;
        worst_u_ = before + worst_share_ * (u - before);
    }
    const double ends = std::abs(inward) + std::abs(inward_);
    const double uneven = std::abs(reach - reach_);
    model_error_ = std::max(model_error_, t2 * (ends + uneven) + uneven * uneven / reach + 1e-13 * reach);
    // A chord's height is even in its length, and the arc's in its angle.
    const double climb = std::abs(arc_.rise) * (u - before) + std::abs(above - above_);
    height_gap_ = std::max(height_gap_, std::max(std::abs(above), std::abs(above_)) +
                                            climb * (0.07 * t2 + 0.3 * uneven / reach));

    radial_ = radial;
    reach_ = reach;
    inward_ = inward;
    above_ = above;
    ++chords_;
    if (!(ends + uneven < 0.1 * reach)) return Progress::unfit;
    if (u < 1 - 1e-7) return Progress::under_way;
    return u <= 1 + 1e-7 && distance(vertex, end_) <= 1e-9 ? Progress::complete : Progress::unfit;
}

}  // namespace arcpost
