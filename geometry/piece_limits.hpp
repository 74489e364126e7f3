#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>

#include "geometry/arc.hpp"

namespace arcpost {

/// No curve is cut into more pieces. A plan that needs more stops counting just past this.
inline constexpr std::size_t max_pieces = 5'000'000;

/// Turning a vector costs less than a sine; a fresh start this often keeps its error near 1e-14.
inline constexpr std::size_t turns_between_sines = 32;

/// What one piece of a cut-up curve may not exceed.
struct PieceLimits {
    double deviation = 0;                                     ///< mm
    double sweep = pi;                                        ///< radians, at most pi
    double length = std::numeric_limits<double>::infinity();  ///< mm
};

/// The least whole count not below `needed`, forgiving the rounding error of an exact fit.
inline std::size_t piece_count(double needed) {
    if (!(needed <= max_pieces)) return max_pieces + 1;
    return static_cast<std::size_t>(std::max(1.0, std::ceil(needed - 1e-9)));
}

/// The largest angle of one piece that the sweep and length limits allow.
inline double widest_step(const Arc& arc, const PieceLimits& limits) {
    if (std::isinf(limits.length)) return limits.sweep;
    return std::min(limits.sweep, std::abs(arc.sweep) * limits.length / arc.length());
}

}  // namespace arcpost
