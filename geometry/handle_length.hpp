#pragma once

#include <array>
#include <string_view>
#include <utility>

#include "geometry/range.hpp"
#include "geometry/vec.hpp"

/// A unit arc as one cubic: the curve is tangent at both ends, and alpha is the length of its handles.
/// Every sweep here is in radians, in (0, pi].
namespace arcpost {

enum class Method { midpoint, balanced, minimax, area, curvature, curvature_lsq, curvature_log_lsq };

inline constexpr std::array<std::pair<std::string_view, Method>, 7> method_names{{
    {"midpoint", Method::midpoint},
    {"balanced", Method::balanced},
    {"minimax", Method::minimax},
    {"area", Method::area},
    {"curvature", Method::curvature},
    {"curvature-lsq", Method::curvature_lsq},
    {"curvature-log-lsq", Method::curvature_log_lsq},
}};

/// A sweep, with the trigonometry that all below is built from: one tangent gives the rest.
struct Sweep {
    Sweep(double radians) : tangent(std::tan(radians / 4)) {}

    double tangent;  ///< of a quarter of it
    Vec2 half =
        (1 / (1 + squared(tangent))) * Vec2{1 - squared(tangent), 2 * tangent};  ///< the heading of half
};

double alpha_for(Method method, const Sweep& sweep);

/// The exact extremes of (distance from the centre - 1); negative is inside.
Range radial_error(double alpha, const Sweep& sweep);

double curvature_at(double alpha, double sweep, double t);
Range curvature_range(double alpha, double sweep);

}  // namespace arcpost
