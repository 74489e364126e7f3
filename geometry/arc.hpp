#pragma once

#include <algorithm>
#include <vector>

#include "geometry/plane.hpp"

namespace arcpost {

/// A circular arc, helix or spiral over u in [0, 1]: angle, radius and height are all linear in u.
struct Arc {
    Plane plane = Plane::xy;
    Vec2 centre;
    Vec2 outward{1, 0};  ///< Unit vector from the centre to the start.
    double start_radius = 0;
    double end_radius = 0;
    double sweep = 0;  ///< Radians, counter-clockwise positive; may exceed a turn.
    double start_height = 0;
    double rise = 0;

    /// `sweep` must lead from the start's direction to the end's. A start on the centre gives no direction.
    static Arc between(Plane plane, Vec3 start, Vec3 end, Vec2 centre, double sweep) {
        const Vec2 radial = project(plane, start) - centre;
        const double radius = arcpost::length(radial);
        return {.plane = plane,
                .centre = centre,
                .outward = (1 / radius) * radial,
                .start_radius = radius,
                .end_radius = arcpost::length(project(plane, end) - centre),
                .sweep = sweep,
                .start_height = height_of(plane, start),
                .rise = height_of(plane, end - start)};
    }

    double growth() const { return end_radius - start_radius; }
    double larger_radius() const { return std::max(start_radius, end_radius); }
    double radius_at(double u) const { return start_radius + u * growth(); }
    double height_at(double u) const { return start_height + u * rise; }
    Vec2 outward_at(double u) const { return rotated(outward, heading(u * sweep)); }
    Vec3 at(double u) const { return lift(plane, centre + radius_at(u) * outward_at(u), height_at(u)); }

    /// Exact for circles and helices, an upper bound for spirals.
    double length() const;
    Arc part(double from, double to) const { return part(from, to, outward_at(from)); }
    /// The same, for a caller that knows the direction at `from` already.
    Arc part(double from, double to, Vec2 outward_there) const {
        return {.plane = plane,
                .centre = centre,
                .outward = outward_there,
                .start_radius = radius_at(from),
                .end_radius = radius_at(to),
                .sweep = (to - from) * sweep,
                .start_height = height_at(from),
                .rise = (to - from) * rise};
    }

    /// The values of u in (0, 1), ascending, at which the arc crosses an axis through its centre.
    std::vector<double> quadrant_crossings() const;

    friend bool operator==(const Arc&, const Arc&) = default;
};

/// The sweep from `from` to `to`, both seen from the centre: its size is in (0, 2 pi].
double sweep_between(Vec2 from, Vec2 to, bool clockwise);

}  // namespace arcpost
