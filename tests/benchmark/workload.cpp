// Writes a repeatable benchmark program to standard output: arcpost_workload mill|printer|chain BLOCKS
//
// mill     half of the moves are arcs, and one arc in ten is a helix
// printer  a quarter are arcs, with relative extrusion
// chain    one smooth curve in space, as lines of 0.1 mm or less
//
// Arcs' radii are log-uniform from 0.5 to 60 mm and sweeps uniform from 5 to 180 degrees. Numbers have three
// decimals, as from a CAM post, so an arc's two radii differ slightly.

#include <fmt/format.h>

#include <random>
#include <string>

#include "geometry/vec.hpp"

namespace arcpost {
namespace {

class Workload {
public:
    explicit Workload(bool printer) : printer_(printer) {}

    void write(long blocks) {
        fmt::print("{}\nG1 X0 Y0 Z0 F1200\n", printer_ ? ";FLAVOR:Marlin\nG21\nG90\nM83" : "G21 G17 G90 G94");
        for (long block = 0; block < blocks; ++block) {
            const double travelled = uniform(0, 1) < (printer_ ? 0.25 : 0.5) ? arc() : line();
            fmt::print("{}\n", printer_ ? fmt::format(" E{:.5f}", 0.033 * travelled) : "");
        }
        fmt::print("{}\n", printer_ ? "M84" : "M2");
    }

private:
    double uniform(double low, double high) {
        return low + (high - low) * static_cast<double>(engine_()) / 4294967296.0;
    }
    static Vec2 rounded(Vec2 point) {
        return 0.001 * Vec2{std::round(1000 * point.x), std::round(1000 * point.y)};
    }

    /// Roughly towards the origin, which keeps the path on a table of a few hundred mm.
    Vec2 homeward(double spread) { return heading(std::atan2(-at_.y, -at_.x) + uniform(-spread, spread)); }

    double arc() {
        const double radius = 0.5 * std::pow(120, uniform(0, 1));
        const Vec2 offset = rounded(radius * homeward(1.2));
        const double size = to_radians(uniform(5, 180));
        const double sweep = uniform(0, 1) < 0.5 ? size : -size;
        at_ = rounded(at_ + offset - rotated(offset, heading(sweep)));
        const std::string height =
            !printer_ && uniform(0, 1) < 0.1 ? fmt::format(" Z{:.3f}", uniform(-3, 0)) : "";
        fmt::print("G{} X{:.3f} Y{:.3f}{} I{:.3f} J{:.3f}", sweep > 0 ? 3 : 2, at_.x, at_.y, height, offset.x,
                   offset.y);
        return radius * size;
    }

    double line() {
        const double size = uniform(0.2, 8);
        at_ = rounded(at_ + size * homeward(2.6));
        fmt::print("G1 X{:.3f} Y{:.3f}", at_.x, at_.y);
        return size;
    }

    bool printer_;
    std::mt19937 engine_{1};
    Vec2 at_;
};

void write_chain(long blocks) {
    fmt::print("G21 G17 G90 G94\nG1 X0 Y0 Z0 F1200\n");
    for (long block = 1; block <= blocks; ++block) {
        const double t = 0.001 * static_cast<double>(block);
        fmt::print("G1 X{:.4f} Y{:.4f} Z{:.4f}\n", 60 * std::sin(t), 40 * std::sin(std::numbers::sqrt2 * t),
                   std::sin(t / 50));
    }
    fmt::print("M2\n");
}

}  // namespace
}  // namespace arcpost

int main(int count, char** words) try {
    const std::string kind = count == 3 ? words[1] : "";
    if (kind == "chain") {
        arcpost::write_chain(std::stol(words[2]));
    } else if (kind == "mill" || kind == "printer") {
        arcpost::Workload(kind == "printer").write(std::stol(words[2]));
    } else {
        throw std::invalid_argument("kind");
    }
    return 0;
} catch (const std::exception&) {
    static_cast<void>(std::fputs("usage: arcpost_workload mill|printer|chain BLOCKS\n", stderr));
    return 2;
}
