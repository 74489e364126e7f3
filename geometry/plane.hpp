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

constexpr PlaneAxes axes_of(Plane plane) {
    constexpr std::array<PlaneAxes, 3> axes{{{0, 1, 2}, {2, 0, 1}, {1, 2, 0}}};
    return axes[static_cast<std::size_t>(plane)];
}

constexpr Vec2 project(Plane plane, Vec3 point) {
    return {point[axes_of(plane).first], point[axes_of(plane).second]};
}

constexpr Vec2 flat(Vec3 point) { return {point.x, point.y}; }

constexpr double height_of(Plane plane, Vec3 point) { return point[axes_of(plane).normal]; }

constexpr Vec3 lift(Plane plane, Vec2 point, double height) {
    if (plane == Plane::xy) return {point.x, point.y, height};
    return plane == Plane::zx ? Vec3{point.y, height, point.x} : Vec3{height, point.x, point.y};
}

}  // namespace arcpost
