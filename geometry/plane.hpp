#pragma once

#include <array>
#include <cstddef>

#include "geometry/vec.hpp"

namespace arcpost {

/// Counter-clockwise turns from the plane's first axis towards its second.
enum class Plane { xy, zx, yz };

/// Indices into XYZ.
struct PlaneAxes {
    std::size_t first;
    std::size_t second;
    std::size_t normal;
};

inline constexpr std::array<PlaneAxes, 3> axes_by_plane{{{0, 1, 2}, {2, 0, 1}, {1, 2, 0}}};

constexpr PlaneAxes axes_of(Plane plane) { return axes_by_plane[static_cast<std::size_t>(plane)]; }

constexpr Vec2 project(Plane plane, Vec3 point) {
    if (plane == Plane::xy) return {point.x, point.y};
    return plane == Plane::zx ? Vec2{point.z, point.x} : Vec2{point.y, point.z};
}

constexpr Vec2 flat(Vec3 point) { return {point.x, point.y}; }

constexpr double height_of(Plane plane, Vec3 point) {
    if (plane == Plane::xy) return point.z;
    return plane == Plane::zx ? point.y : point.x;
}

constexpr Vec3 lift(Plane plane, Vec2 point, double height) {
    if (plane == Plane::xy) return {point.x, point.y, height};
    return plane == Plane::zx ? Vec3{point.y, height, point.x} : Vec3{height, point.x, point.y};
}

}  // namespace arcpost
