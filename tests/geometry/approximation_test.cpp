#include <arcpost/arcpost.hpp>

#include "geometry/arc_chords.hpp"
#include "geometry/arc_cubics.hpp"
#include "tests/support/printed.hpp"
#include "tests/support/test.hpp"

namespace arcpost::test {
namespace {

struct Reference {
    Method method;
    std::array<double, 4> alpha;  ///< at 45, 90, 120 and 180 degrees
    Range error;                  ///< at 90
    Range curvature;              ///< at 90
};

// Computed with SciPy: root finding, quadrature, and 200,001 samples.
const std::array<Reference, 7> references{{
    {Method::midpoint,
     {0.2652164898, 0.5522847498, 0.7698003589, 1.3333333333},
     {0, 2.7253e-4},
     {0.97855, 1.00800}},
    {Method::balanced,
     {0.2652058488, 0.5519150245, 0.7680911895, 1.3155711233},
     {-1.9608e-4, 1.9608e-4},
     {0.98067, 1.00843}},
    {Method::minimax,
     {0.2652058963, 0.5519150245, 0.7680874104, 1.3157397401},
     {-1.9608e-4, 1.9608e-4},
     {0.98067, 1.00843}},
    {Method::area,
     {0.2652021378, 0.5517784778, 0.7674364847, 1.3089969390},
     {-2.6849e-4, 1.7208e-4},
     {0.98146, 1.00861}},
    {Method::curvature,
     {0.2651667432, 0.5505811728, 0.7620859005, 1.2599210499},
     {-9.0346e-4, 4.0269e-5},
     {0.98836, 1.01054}},
    {Method::curvature_lsq,
     {0.2652039, 0.5520171, 0.7693873, 1.3533752},
     {-1.4192e-4, 2.1547e-4},
     {0.98009, 1.00831}},
    {Method::curvature_log_lsq,
     {0.2652038, 0.5520014, 0.7691310, 1.3372899},
     {-1.5029e-4, 2.1239e-4},
     {0.98018, 1.00832}},
}};

Point point_of(Vec3 at) { return {at.x, at.y, at.z}; }

Spiral random_spiral(Random& random) {
    const double radius = random.logarithmic(0.001, 1e6);
    const double sweep = random.uniform(0.01, 9) * (random.one_in(2) ? 1 : -1);
    const double growth = random.one_in(2) ? radius * random.uniform(-0.02, 0.02) : 0;
    return {17,
            {3, -4},
            radius,
            radius + growth,
            random.uniform(0, 6),
            sweep,
            1,
            1 + (random.one_in(2) ? radius * random.uniform(-3, 3) : 0)};
}

Arc arc_of(const Spiral& spiral) {
    const Point start = spiral.at(0);
    const Point end = spiral.at(1);
    return Arc::between(Plane::xy, {start[0], start[1], start[2]}, {end[0], end[1], end[2]},
                        {spiral.centre[0], spiral.centre[1]}, spiral.sweep);
}

}  // namespace

TEST_CASE("Every method matches the reference table") {
    constexpr std::array<double, 4> degrees{45, 90, 120, 180};
    for (const Reference& reference : references) {
        CAPTURE(static_cast<int>(reference.method));
        const double margin = reference.method >= Method::curvature_lsq ? 1e-7 : 1e-9;
        for (std::size_t index = 0; index < degrees.size(); ++index) {
            CHECK_THAT(alpha_for(reference.method, to_radians(degrees[index])),
                       near(reference.alpha[index], margin));
        }
        const double alpha = alpha_for(reference.method, pi / 2);
        CHECK_THAT(radial_error(alpha, pi / 2).low, near(reference.error.low, 2e-8));
        CHECK_THAT(radial_error(alpha, pi / 2).high, near(reference.error.high, 2e-8));
        CHECK_THAT(curvature_range(alpha, pi / 2).low, near(reference.curvature.low, 1e-5));
        CHECK_THAT(curvature_range(alpha, pi / 2).high, near(reference.curvature.high, 1e-5));
        CHECK_THAT(alpha_for(reference.method, 1e-7) / 1e-7, near(1.0 / 3, 1e-9));
    }
}

TEST_CASE("The bound of a cubic plan holds for spirals and helices of any size") {
    Random random(1);
    for (int trial = 0; trial < 300; ++trial) {
        const Spiral spiral = random_spiral(random);
        const Arc arc = arc_of(spiral);
        const double tolerance = spiral.start_radius * random.logarithmic(1e-7, 0.1);
        const CubicPlan plan =
            plan_cubics(arc, {tolerance}, references[random.below(references.size())].method);
        Polyline path;
        for_each_cubic(arc, plan, [&](const Cubic& piece, double /*u*/) {
            for (int step = 0; step <= 32; ++step) path.push_back(point_of(piece.at(step / 32.0)));
        });
        CAPTURE(trial, plan.count);
        CHECK(plan.deviation <= tolerance);
        CHECK(deviation(path, spiral) <= plan.deviation + 1e-11 * (spiral.start_radius + 1));
    }
}

TEST_CASE("The bound of a chord plan holds on every side") {
    Random random(2);
    for (int trial = 0; trial < 450; ++trial) {
        const Spiral spiral = random_spiral(random);
        const Arc arc = arc_of(spiral);
        const double tolerance = spiral.start_radius * random.logarithmic(1e-3, 0.3);
        const ChordPlan plan = plan_chords(arc, {tolerance}, side_names[random.below(3)].second);
        Polyline path{spiral.at(0)};
        Vec3 previous = arc.at(0);
        const auto chord_to = [&](Vec3 vertex, double /*u*/) {
            for (int step = 1; step <= 16; ++step)
                path.push_back(point_of(lerp(previous, vertex, step / 16.0)));
            previous = vertex;
        };
        for_each_inner_vertex(arc, plan, chord_to);
        chord_to(arc.at(1), 1);
        CAPTURE(trial, plan.count, plan.scale);
        CHECK(plan.deviation <= tolerance * (1 + 1e-6));
        CHECK(deviation(path, spiral) <= plan.deviation * (1 + 1e-6));
    }
}

TEST_CASE("The bounds hold on spirals that are far from any circle") {
    Random random(22);
    for (int trial = 0; trial < 90; ++trial) {
        const double end_radius = random.logarithmic(0.03, 30);
        const Spiral spiral{17, {0, 0}, 1, end_radius, 0, random.logarithmic(0.05, 6), 0, 0};
        const Arc arc = arc_of(spiral);
        const double tolerance = std::max(1.0, end_radius) * random.logarithmic(1e-3, 1e-2);
        Polyline exact;
        for (int step = 0; step <= 800; ++step) exact.push_back(spiral.at(step / 800.0));

        Polyline chords{spiral.at(0)};
        for_each_inner_vertex(
            arc, plan_chords(arc, {tolerance}, side_names[static_cast<std::size_t>(trial % 3)].second),
            [&](Vec3 vertex, double /*u*/) { chords.push_back(point_of(vertex)); });
        chords.push_back(spiral.at(1));
        Polyline cubics;
        for_each_cubic(arc, plan_cubics(arc, {tolerance}, Method::minimax),
                       [&](const Cubic& piece, double /*u*/) {
                           for (int step = 0; step <= 32; ++step)
                               cubics.push_back(point_of(piece.at(step / 32.0)));
                       });
        CAPTURE(trial);
        CHECK(hausdorff(exact, chords) <= tolerance);
        CHECK(std::ranges::all_of(
            cubics, [&](const Point& point) { return distance_to(exact, point) <= 1.01 * tolerance; }));
    }
}

TEST_CASE("Piece counts are the least that the closed forms allow") {
    const CircularArc circle{{10, 0}, {10, 0}, {0, 0}, false};
    CHECK(arc_to_chords(circle, 0.01).size() - 1 ==
          static_cast<std::size_t>(std::ceil(pi / std::acos(1 - 0.001))));
    CHECK(arc_to_chords(circle, 0.01, "balanced").size() - 1 ==
          50);  // pi / acos(9.99 / 10.01) = 49.7, and shorter ends
    // A quarter of this circle is 0.0019608 off by minimax, and 0.0027253 by the midpoint method.
    CHECK(arc_to_cubics(circle, 0.00197).size() == 4);
    CHECK(arc_to_cubics(circle, 0.00195).size() == 5);
    CHECK(arc_to_cubics(circle, 0.00197, "midpoint").size() == 5);
    CHECK(arc_to_cubics(circle, 1).size() == 2);
}

TEST_CASE("The library mirrors a clockwise arc and refuses bad arguments") {
    const CubicBezier quarter = arc_to_cubics({{0, 1}, {1, 0}, {0, 0}, true}, 0.01, "midpoint").at(0);
    CHECK_THAT(quarter.p1.x, near(0.5522847498, 1e-9));
    CHECK_THAT(quarter.p2.y, near(0.5522847498, 1e-9));
    CHECK_THROWS_AS(arc_to_cubics({{0, 0}, {1, 0}, {0, 0}, true}, 0.01), std::invalid_argument);
    CHECK_THROWS_AS(arc_to_chords({{0, 1}, {1, 0}, {0, 0}, true}, 0), std::invalid_argument);
    CHECK_THROWS_AS(arc_to_chords({{0, 1}, {1, 0}, {0, 0}, true}, 0.1, "middle"), std::invalid_argument);
}

}  // namespace arcpost::test
