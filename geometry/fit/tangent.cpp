#include "geometry/fit/tangent.hpp"

#include "geometry/fit/least_squares.hpp"

namespace arcpost {
namespace {

constexpr std::size_t most_points_a_side = 8;

struct LocalFit {
    double slope = 0;
    double miss = 0;  ///< mm
};

/// The cubic polynomial through the points from `low` to `high`, seen from the point `index` along `axis`.
LocalFit fit_window(const Run& run, std::size_t index, Vec2 axis, std::size_t low, std::size_t high) {
    const double scale = 1 / std::max(run.way(high) - run.way(index), run.way(index) - run.way(low));
    std::array<Vec2, 2 * most_points_a_side + 1> points;
    const std::size_t count = std::min(points.size(), high - low + 1);
    LeastSquares fit;
    for (std::size_t taken = 0; taken < count; ++taken) {
        const Vec2 offset = flat(run.point(low + taken * (high - low) / (count - 1)) - run.point(index));
        const double x = scale * dot(axis, offset);
        points[taken] = {x, cross(axis, offset)};
        fit.add({1, x, x * x, x * x * x}, points[taken].y);
    }
    const auto [constant, slope, square, cube] = fit.solve();
    double miss = 0;
    for (const auto [x, y] : std::span(points).first(count))
        miss = std::max(miss, std::abs(constant + x * (slope + x * (square + x * cube)) - y));
    return {slope * scale, miss};
}

}  // namespace

Vec2 tangent_at(const Run& run, std::size_t index) {
    const Vec2 before = flat(run.point(index) - run.point(index - 1));
    const Vec2 after = flat(run.point(index + 1) - run.point(index));
    const bool longer_before = dot(before, before) > dot(after, after);
    const Vec2 longer = longer_before ? before : after;
    // That of the circle through the three points.
    Vec2 tangent = unit(dot(after, after) * before + dot(before, before) * after);
    // A segment that would sag too far from that circle is a straight line of the part.
    if (!(std::abs(cross(tangent, longer)) / 4 <= run.rules().tolerance)) return unit(longer);

    // Rounding turns short segments by degrees, so the window widens for as long as the curve stays simple.
    const double tolerance = run.rules().tolerance;
    double last_miss = 0;
    std::size_t low = index - 1;
    std::size_t high = index + 1;
    for (double reach = 2.5 * length(longer);; reach *= 2) {
        const std::size_t points_before = high - low;
        while (low > run.first() && run.way(index) - run.way(low - 1) <= reach) --low;
        while (high < run.last() && run.way(high + 1) - run.way(index) <= reach) ++high;
        if (high - low == points_before || high - low < 4 || high - low > 1000) return tangent;
        const auto [slope, miss] = fit_window(run, index, tangent, low, high);
        // Noise stays the same as the window doubles, and the curve's own shape grows sixteenfold.
        const bool is_noise =
            miss <= 0.8 * tolerance && (high - low < most_points_a_side * 2 || miss <= 2 * last_miss);
        if (!(miss <= tolerance / 5 || is_noise) || !std::isfinite(slope)) return tangent;
        last_miss = miss;
        tangent = rotated(tangent, unit(Vec2{1, slope}));
    }
}

}  // namespace arcpost
