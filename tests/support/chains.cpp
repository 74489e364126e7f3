#include "tests/support/chains.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace arcpost::test {

using std::numbers::pi;

Polyline points_on(const std::function<Point(double t)>& curve, int count) {
    Polyline points;
    for (int index = 0; index <= count; ++index) points.push_back(curve(static_cast<double>(index) / count));
    return points;
}

Polyline on_circle(double radius, double degrees, int count, int plane, double rise) {
    const auto axes = axes_in(plane);
    return points_on(
        [&](double t) {
            const double angle = t * degrees * pi / 180;
            Point point{};
            point[axes[0]] = radius * std::sin(std::abs(angle));
            point[axes[1]] = std::copysign(radius, degrees) * (1 - std::cos(angle));
            point[axes[2]] = t * rise;
            return point;
        },
        count);
}

Polyline on_lobes(int count) {
    return points_on(
        [](double t) {
            const double angle = 2 * pi * t;
            const double radius = 40 + 12 * std::sin(3 * angle) + 5 * std::cos(5 * angle);
            return Point{radius * std::cos(angle) - 45, radius * std::sin(angle), 0};
        },
        count);
}

std::string chain_of(const Polyline& points, const ChainStyle& style) {
    const double scale = std::pow(10, style.decimals);
    const auto rounded = [&](double value) { return std::round(value / style.unit * scale) / scale + 0.0; };
    std::string text;
    double filament = 0;
    for (std::size_t index = 1; index < points.size(); ++index) {
        std::string line = style.modal ? "" : " G1";
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const double before = rounded(points[index - 1][axis]);
            const double after = rounded(points[index][axis]);
            if (after != before || axis == 0)
                line += fmt::format(" {}{:.{}f}", "XYZ"[axis], style.incremental ? after - before : after,
                                    style.decimals);
        }
        if (style.flow) {
            filament =
                (style.absolute_e ? filament : 0) + style.flow(index) * gap(points[index - 1], points[index]);
            line += fmt::format(" E{:.5f}", filament);
        }
        text += line.substr(1) + style.words + "\n";
    }
    return text;
}

double Replacement::deviation() const { return deviation(sampled({block}, block.code == 1 ? 1 : 400)); }

double Replacement::deviation(const Polyline& as_run) const { return hausdorff(sampled(lines, 6), as_run); }

std::vector<Replacement> replacements(const std::string& source, const std::string& result) {
    const std::vector<PrintedMove> lines = read_moves(source);
    auto next = lines.begin();
    std::vector<Replacement> found;
    for (const PrintedMove& block : read_moves(result)) {
        const auto last = std::find_if(
            next, lines.end(), [&](const PrintedMove& line) { return gap(line.end, block.end) < 1e-9; });
        if (last == lines.end())
            throw std::runtime_error("this does not end on a vertex of the source: " + block.text);
        found.push_back({block, {next, last + 1}});
        next = last + 1;
    }
    if (next != lines.end()) throw std::runtime_error("the result ends before " + next->text);
    return found;
}

std::size_t count_of(const std::string& program, int code) {
    return static_cast<std::size_t>(std::ranges::count(read_moves(program), code, &PrintedMove::code));
}

double kink_degrees(const PrintedMove& before, const PrintedMove& after) {
    const auto bearing = [](const Point& from, const Point& to) {
        return std::atan2(to[1] - from[1], to[0] - from[0]);
    };
    const double turn = bearing(after.at(0), after.at(1e-5)) - bearing(before.at(1 - 1e-5), before.at(1));
    return std::abs(std::remainder(turn, 2 * pi)) * 180 / pi;
}

}  // namespace arcpost::test
