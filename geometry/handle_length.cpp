#include "geometry/handle_length.hpp"

#include <algorithm>
#include <boost/math/interpolators/cardinal_cubic_b_spline.hpp>
#include <boost/math/interpolators/cubic_hermite.hpp>
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <complex>
#include <cstdint>
#include <vector>

namespace arcpost {
namespace {

/// With the chord along x the control polygon is symmetric, and small sweeps lose no digits.
template <class Number>
Number curvature(Number alpha, double sweep, double t) {
    const Vec2 half = heading(sweep / 2);
    const Number outer = alpha * half.x;
    const Number inner = 2 * half.y - 2.0 * outer;
    const Number lift = alpha * half.y;
    const double u = t * (1 - t);
    const Number dx = 3.0 * (outer * (1 - 2 * u) + inner * (2 * u));
    const Number dy = lift * (3 * (1 - 2 * t));
    const Number ddx = (inner - outer) * (6 * (1 - 2 * t));
    const Number speed_squared = dx * dx + dy * dy;
    return (dy * ddx + 6.0 * lift * dx) / (speed_squared * std::sqrt(speed_squared));
}

/// The slope in alpha of the integral of miss(k)^2. A complex step gives dk/dalpha to full precision.
template <class Miss>
double least_squares_slope(double alpha, double sweep, Miss miss) {
    constexpr double step = 1e-30;
    const auto integrand = [&](double t) {
        const std::complex<double> value = miss(curvature(std::complex(alpha, step), sweep, t));
        return value.real() * value.imag() / step;
    };
    return boost::math::quadrature::gauss<double, 20>::integrate(integrand, 0.0, 0.5);
}

/// Zero at the method's alpha.
double residual(Method method, double alpha, double sweep) {
    switch (method) {
        case Method::area:
            return 24 * alpha * squared(std::sin(sweep / 2)) - 3 * squared(alpha) * std::sin(sweep) -
                   10 * (sweep - std::sin(sweep));
        case Method::curvature: return curvature(alpha, sweep, 0) - curvature(alpha, sweep, 0.5);
        case Method::curvature_lsq: return least_squares_slope(alpha, sweep, [](auto k) { return k - 1.0; });
        case Method::curvature_log_lsq:
            return least_squares_slope(alpha, sweep, [](auto k) { return std::log(k); });
        default: {
            const Range error = radial_error(alpha, sweep);
            return error.low + error.high;
        }
    }
}

using Table = boost::math::interpolators::cardinal_cubic_hermite<std::vector<double>>;

/// Alpha over the midpoint method's, against tan(sweep / 4). It is smooth and near 1, so a table solved
/// once serves every arc to better than 1e-9.
Table solve_table(Method method) {
    constexpr int intervals = 256;
    constexpr Range bracket{0.92, 1.04};
    std::vector<double> ratios{1};
    for (int node = 1; node <= intervals; ++node) {
        const double tangent = static_cast<double>(node) / intervals;
        const double sweep = 4 * std::atan(tangent);
        std::uintmax_t iterations = 100;
        const auto [low, high] = boost::math::tools::toms748_solve(
            [&](double ratio) { return residual(method, ratio * tangent * 4 / 3, sweep); }, bracket.low,
            bracket.high, boost::math::tools::eps_tolerance<double>(44), iterations);
        ratios.push_back((low + high) / 2);
    }
    // The same curve in Hermite's form takes a quarter of the time to look up.
    const boost::math::interpolators::cardinal_cubic_b_spline<double> spline(ratios.data(), ratios.size(),
                                                                             0.0, 1.0 / intervals, 0.0);
    std::vector<double> slopes;
    for (int node = 0; node <= intervals; ++node)
        slopes.push_back(spline.prime(static_cast<double>(node) / intervals));
    return {std::move(ratios), std::move(slopes), 0.0, 1.0 / intervals};
}

template <Method Solved>
double solved_ratio(double tangent) {
    static const Table table = solve_table(Solved);
    return table(tangent < 1 ? tangent : 1);
}

}  // namespace

double alpha_for(Method method, const Sweep& sweep) {
    const double tangent = sweep.tangent;
    const double midpoint = tangent * 4 / 3;
    switch (method) {
        case Method::midpoint: break;
        case Method::balanced: return midpoint - 0.03552442 * std::pow(tangent, 5) / (1 + squared(tangent));
        case Method::minimax: return midpoint * solved_ratio<Method::minimax>(tangent);
        case Method::area: return midpoint * solved_ratio<Method::area>(tangent);
        case Method::curvature: return midpoint * solved_ratio<Method::curvature>(tangent);
        case Method::curvature_lsq: return midpoint * solved_ratio<Method::curvature_lsq>(tangent);
        case Method::curvature_log_lsq: return midpoint * solved_ratio<Method::curvature_log_lsq>(tangent);
    }
    return midpoint;
}

Range radial_error(double alpha, const Sweep& sweep) {
    // With u = t(1 - t), distance^2 - 1 = u^2 (a + b u): its extremes are at u = 1/4 and u = -2a / 3b.
    const Vec2 half = sweep.half;
    const double a = 9 * squared(alpha) + 12 * half.y * (alpha * half.x - half.y);
    const double b = -squared(6 * alpha * half.x - 4 * half.y);
    const auto error_at = [&](double u) {
        const double excess = u * u * (a + b * u);
        return excess / (1 + std::sqrt(1 + excess));
    };
    const double middle = error_at(0.25);
    const double shoulder = b < 0 ? error_at(std::clamp(-2 * a / (3 * b), 0.0, 0.25)) : 0;
    return {std::min({0.0, middle, shoulder}), std::max({0.0, middle, shoulder})};
}

double curvature_at(double alpha, double sweep, double t) { return curvature(alpha, sweep, t); }

Range curvature_range(double alpha, double sweep) {
    // The curve is symmetric, and a slice this narrow holds at most one extreme.
    constexpr int slices = 16;
    Range range{curvature(alpha, sweep, 0), curvature(alpha, sweep, 0)};
    for (int slice = 0; slice < slices; ++slice) {
        for (const double sign : {1.0, -1.0}) {
            const auto signed_curvature = [&](double t) { return sign * curvature(alpha, sweep, t); };
            const double extreme =
                sign * boost::math::tools::brent_find_minima(signed_curvature, 0.5 * slice / slices,
                                                             0.5 * (slice + 1) / slices, 26)
                           .second;
            range = {std::min(range.low, extreme), std::max(range.high, extreme)};
        }
    }
    return range;
}

}  // namespace arcpost
