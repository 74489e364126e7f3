#pragma once

#include <functional>

#include "tests/support/printed.hpp"

/// Programs of short lines, and what a fit makes of them, by the tests' own reader.
namespace arcpost::test {

/// `count` + 1 points, for t from 0 to 1.
Polyline points_on(const std::function<Point(double t)>& curve, int count);
/// From the origin, heading along the plane's first axis, about a centre on its second.
Polyline on_circle(double radius, double degrees, int count, int plane = 17, double rise = 0);
/// A smooth closed curve with three lobes, some 100 mm across, from the origin.
Polyline on_lobes(int count);

struct ChainStyle {
    int decimals = 4;
    double unit = 1;  ///< mm
    bool incremental = false;
    bool modal = false;  ///< no line has a G word
    /// Filament for a mm of the line with this index; with none, no line has an E.
    std::function<double(std::size_t index)> flow{};
    bool absolute_e = false;
    std::string words{};  ///< end each line
};

/// A G1 line to each point but the first.
std::string chain_of(const Polyline& points, const ChainStyle& style = {});

inline const std::string mill_start = "G21 G90 G17\nG1 X0. Y0. Z0. F600.\n";
inline const std::string printer_start = "G21\nG90\nM83\nG92 E0\nG1 X0 Y0 Z0 F600\n";

/// One move of a result, and those of its source that lead to the same point.
struct Replacement {
    PrintedMove block;
    std::vector<PrintedMove> lines;

    /// Between the lines and the block, both ways.
    double deviation() const;
    /// The same for the block as a firmware runs it.
    double deviation(const Polyline& as_run) const;
};

/// Throws if a move of the result does not end on a later vertex of the source, or the last not on the last.
std::vector<Replacement> replacements(const std::string& source, const std::string& result);

/// How many of a program's moves, after the first, have this G number.
std::size_t count_of(const std::string& program, int code);

/// The angle between the end of one move and the start of the next.
double kink_degrees(const PrintedMove& before, const PrintedMove& after);

}  // namespace arcpost::test
