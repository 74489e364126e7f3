#include "geometry/fit/chain.hpp"
#include "tests/support/test.hpp"

namespace arcpost::test {
namespace {

std::vector<Vec3> on_arc(Vec2 centre, double radius, double from, double sweep, int count) {
    std::vector<Vec3> points;
    for (int index = 0; index <= count; ++index)
        points.push_back(lift(Plane::xy, centre + radius * heading(from + sweep * index / count), 0));
    return points;
}

const FitRules flat_rules{0.01, to_radians(45), {Plane::xy}};

}  // namespace

TEST_CASE("Chords of an arc give that arc back") {
    Random random(31);
    Follower exact;
    for (int trial = 0; trial < 200; ++trial) {
        const Vec2 centre{random.uniform(-100, 100), random.uniform(-100, 100)};
        const double radius = random.logarithmic(1, 500);
        const double sweep = random.uniform(0.6, 6) * (random.one_in(2) ? 1 : -1);
        const double sag = random.uniform(0.0005, 0.005);
        const int count = static_cast<int>(std::ceil(std::abs(sweep) / (2 * std::acos(1 - sag / radius))));
        const std::vector<Vec3> points = on_arc(centre, radius, random.uniform(0, 7), sweep, count);
        const std::vector<ChainPiece> pieces = fit_arcs({points}, flat_rules, exact);
        REQUIRE(pieces.size() == 1);
        const Arc& arc = std::get<Arc>(pieces[0].curve);
        CHECK(length(arc.centre - centre) < 1e-7);
        CHECK_THAT(arc.sweep, near(sweep, 1e-7));
        CHECK_THAT(pieces[0].deviation, near(radius * (1 - std::cos(sweep / count / 2)), 1e-8));
    }
}

TEST_CASE("A straight wall keeps its ends beside a tangent arc") {
    std::vector<Vec3> points = on_arc({0, 5}, 5, -pi / 2, pi / 2, 40);
    points.insert(points.begin(), {-80, 0, 0});
    points.push_back({5, 90, 0});
    Follower exact;
    for (const auto& pieces :
         {fit_arcs({points}, flat_rules, exact), fit_cubics({points}, flat_rules, false, exact)}) {
        REQUIRE(pieces.size() == 3);
        CHECK(pieces[0].to == 1);
        CHECK(pieces[1].to == 41);
        CHECK_FALSE(pieces[1].is_line());
    }
}

TEST_CASE("A line is not drawn over a way back") {
    const std::vector<Vec3> points{{0, 0, 0}, {2, 0, 0}, {1, 0, 0}, {3, 0, 0}};
    Follower exact;
    CHECK(fit_lines({points}, {0.01, pi}, exact).size() == 3);
}

TEST_CASE("The work on a chain grows no faster than its length") {
    struct Counter : Follower {
        Stray stray_from(const Arc& /*arc*/) const override {
            ++arcs_tried;
            return {1, 0};
        }
        mutable std::size_t arcs_tried = 0;
    };
    // No arc will do, which is when a search could look at the whole chain from each point.
    const auto tries = [](int turns) {
        Counter counter;
        fit_arcs({on_arc({}, 20, 0, turns * full_turn, turns * 5000)}, flat_rules, counter);
        return counter.arcs_tried;
    };
    const std::size_t short_chain = tries(1);
    CHECK(short_chain > 0);
    CHECK(short_chain < 1000);
    CHECK(tries(8) < 9 * short_chain);
}

}  // namespace arcpost::test
