#include "tests/fuzz/chain_text.hpp"

#include <fmt/format.h>

#include "geometry/plane.hpp"

namespace arcpost::test {
namespace {

constexpr std::size_t recipe_size = 6;

class ChainWriter {
public:
    void write(std::string_view recipe, std::string& text) {
        const auto byte = [&](std::size_t index) { return static_cast<unsigned char>(recipe[index]); };
        const auto bit = [&](unsigned index) { return (byte(5) >> index & 1U) != 0; };
        const double step = 0.002 * std::pow(1.6, byte(0) % 16);
        const double rise = (byte(0) / 16 % 4) * step / 8;
        const auto plane = static_cast<Plane>(byte(0) / 64 % 3);
        const double scale = std::pow(10, 2 + byte(4) / 64);
        const auto rounded = [&](double value) { return std::round(value * scale) / scale + 0.0; };
        double turn = std::pow((byte(1) - 128) / 128.0, 3);
        heading_ += (byte(4) % 8) * 0.2;
        for (int line = 0; line < 2 + byte(2) % 40; ++line) {
            const Vec3 before = at_;
            turn += std::pow((byte(3) - 128) / 400.0, 3);
            heading_ += turn;
            at_ = at_ + lift(plane, step * heading(heading_), rise);
            if (bit(0)) text += fmt::format("N{} ", ++number_);
            if (!bit(1)) text += "G1";
            for (std::size_t axis = 0; axis < 3; ++axis) {
                const double value = rounded(at_[axis]) - (bit(2) ? rounded(before[axis]) : 0);
                if (at_[axis] != before[axis])
                    text += fmt::format(" {}{:.{}f}", "XYZ"[axis], value, 2 + byte(4) / 64);
            }
            const double amount = step * (bit(4) ? 0.03 + 0.001 * line : 0.03);
            filament_ += amount;
            if (bit(3)) text += fmt::format(" E{:.5f}", bit(5) ? filament_ : amount);
            text += fmt::format("{}{}\n", bit(6) ? " F900. S20" : "", bit(7) ? " ;c" : "");
        }
    }

private:
    Vec3 at_;
    double heading_ = 0;
    double filament_ = 0;
    int number_ = 0;
};

}  // namespace

std::string with_chains(std::string_view text) {
    std::string whole;
    ChainWriter chains;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '~' && at + recipe_size < text.size()) {
            chains.write(text.substr(at + 1, recipe_size), whole);
            at += recipe_size;
        } else {
            whole += text[at];
        }
    }
    return whole;
}

}  // namespace arcpost::test
