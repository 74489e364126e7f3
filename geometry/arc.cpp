#include "geometry/arc.hpp"

namespace arcpost {

double Arc::length() const {
    return std::sqrt(squared(larger_radius() * sweep) + squared(growth()) + squared(rise));
}

std::vector<double> Arc::quadrant_crossings() const {
    const double quarters = std::abs(sweep) / (pi / 2);
    const double start = std::atan2(sweep < 0 ? -outward.y : outward.y, outward.x) / (pi / 2);
    const double to_first = std::floor(start) + 1 - start;
    std::vector<double> crossings;
    for (int passed = 0; to_first + passed < quarters; ++passed) {
        crossings.push_back((to_first + passed) / quarters);
    }
    return crossings;
}

double sweep_between(Vec2 from, Vec2 to, bool clockwise) {
    const double direction = clockwise ? -1 : 1;
    const double forward = direction * angle_between(from, to);
    return direction * (forward > 0 ? forward : forward + full_turn);
}

}  // namespace arcpost
