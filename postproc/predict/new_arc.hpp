#pragma once

#include "postproc/write/move_writer.hpp"

namespace arcpost {

/// Below these, a work offset added in floats could turn an arc into a circle.
inline constexpr double least_arc_sweep = 1e-4;
inline constexpr double least_arc_chord = 0.002;

/// The direction that the target must be told, for it to run an arc as it is meant.
inline bool is_written_clockwise(const Arc& arc, const Dialect& target) {
    return (arc.sweep < 0) != (arc.plane == Plane::zx && target.arcs.planes == ArcRules::Planes::zx_reversed);
}

/// Whether `target` would run `arc`, under any work offset, if the writer printed it next: to the point `to`,
/// at the share `u` of its passage. The arc's numbers must be as they read after printing.
bool is_safe_to_write(const Arc& arc, Vec3 to, double u, const MoveWriter& writer, const Dialect& target,
                      double tolerance);

}  // namespace arcpost
