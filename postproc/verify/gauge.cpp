#include "postproc/verify/gauge.hpp"

#include <algorithm>

#include "geometry/frechet.hpp"

namespace arcpost {
namespace {

/// Paths that share no points are cut where they are close, after this many stretches; or regardless.
constexpr std::size_t long_window = 256;
constexpr std::size_t longest_window = 2048;

constexpr double least_slack = 4e-7;
constexpr std::size_t surrounding_stretches = 24;

void assign(SourceLine& line, const Event& event) {
    if (line.file != event.file) line.file = event.file;
    line.number = event.line;
    line.text = event.source;
}

bool is_tiny(const Event& move, double tolerance) {
    const auto* line = std::get_if<Segment>(&move.curve);
    return line != nullptr && distance(line->start, line->end) <= 2 * tolerance;
}

double distance_to(const std::vector<Stretch>& path, Vec3 point) {
    double least = std::numeric_limits<double>::infinity();
    for (const Stretch& stretch : path)
        least = std::min(least, distance(nearest(stretch, point, 1e-9).point, point));
    return least;
}

}  // namespace

double Gauge::slack() const {
    return std::max(least_slack, 0.002 * std::min(result_.max_deviation, result_.tolerance));
}

void Gauge::measure(const Stretch& a, const Stretch& b, const Event& original, const Event& converted) {
    // Far out of tolerance, a rough bound serves once the steps are spent.
    const double far = std::max(distance(a.from.point, b.from.point), distance(a.to.point, b.to.point));
    const bool rough = spare_steps_ <= 0 && far > 2 * result_.tolerance;
    const Gap gap = measure_gap(a, b, {rough ? far / 2 : slack(), result_.tolerance});
    spare_steps_ +=
        rough || gap.bound <= result_.tolerance ? 1 : (a.curve->index() + b.curve->index() > 0 ? -400 : 1);
    // A point that ends one stretch also starts the next; it is the first one's.
    if (a_.empty() || gap.bound > worst_.bound) {
        const bool same_place = !a_.empty() && gap.widest.gap() <= worst_.widest.gap();
        worst_.bound = gap.bound;
        if (!same_place) {
            worst_.widest = gap.widest;
            worst_index_ = a_.size();
            assign(worst_original_, original);
            assign(worst_converted_, converted);
        }
    }
    a_.push_back({*a.curve, a.from, a.to});
    b_.push_back({*b.curve, b.from, b.to});
    if (result_.sketch) result_.sketch->add(a, b, gap.bound, original.style.rapid);

    const double apart = distance(a.to.point, b.to.point);
    const bool shared_point = a.to.u == 1 && b.to.u == 1 && apart <= std::max(1e-6, worst_.bound / 100);
    // A cut forces its two points on the pairing, which does no harm where they are no further apart than
    // others must be.
    const bool harmless = apart <= std::max({worst_.bound / 4, least_apart_, 0.99 * result_.max_deviation});
    least_apart_ = a_.size() == 1 ? std::min(apart, distance(a.from.point, b.from.point))
                                  : std::min(least_apart_, apart);
    // A path that winds within the tolerance may pass one point twice, and the pairing mistake the one for
    // the other.
    const bool may_be_mistaken = a_.size() < surrounding_stretches && worst_.bound > 0 &&
                                 is_tiny(original, result_.tolerance) &&
                                 is_tiny(converted, result_.tolerance) && worst_.bound <= result_.tolerance;
    if (shared_point && !in_detour_ && !may_be_mistaken) {
        cut(true);
    } else if (a_.size() >= longest_window || (a_.size() >= long_window && harmless)) {
        cut(false);
    }
}

double Gauge::tightened() {
    const double bound = worst_.bound;
    const double tolerance = result_.tolerance;
    if (bound <= std::min(result_.max_deviation, tolerance) || bound < 2 * least_slack) return bound;
    if (spare_steps_ <= 0 && bound > 20 * tolerance) return bound;
    std::vector<Stretch> a;
    std::vector<Stretch> b;
    for (std::size_t index = 0; index < a_.size(); ++index) {
        a.push_back(a_[index].stretch());
        b.push_back(b_[index].stretch());
    }
    // No pairing can do better than a point's distance from the whole of the other path.
    const double floor = std::max({distance_to(b, worst_.widest.a), distance_to(a, worst_.widest.b),
                                   distance(a.front().from.point, b.front().from.point),
                                   distance(a.back().to.point, b.back().to.point)});
    const bool decides_verdict = floor <= tolerance && bound > tolerance + VerifyResult::rounding_slack;
    const bool loose = bound > result_.max_deviation && bound > 1.008 * floor + 2 * least_slack;
    if (!decides_verdict && !loose) return bound;
    // Once the verdict is sure, only the figure is at stake.
    std::int64_t steps = 20'000'000;
    const bool fails = floor > tolerance || result_.stretches_beyond > 0 ||
                       (bound > 4 * tolerance && frechet_surely_exceeds(a, b, tolerance, bound / 64));
    return tighten_frechet(a, b, bound, std::max(floor, least_slack), fails ? spare_steps_ : steps);
}

void Gauge::cut(bool paths_meet) {
    if (!a_.empty()) {
        const double deviation = tightened();
        detour_deviation_ = std::max(detour_deviation_, deviation);
        book(deviation);
        keep_place(deviation);
        astray_ = deviation > result_.tolerance + VerifyResult::rounding_slack || (astray_ && in_detour_);
        a_.clear();
        b_.clear();
    }
    if (paths_meet) astray_ = false;
    if (!astray_ && astray_place_) list(*std::exchange(astray_place_, std::nullopt));
}

void Gauge::settle() {
    if (!a_.empty() || astray_) cut(!in_detour_);
}

void Gauge::begin_detour() {
    in_detour_ = true;
    detour_deviation_ = 0;
}

double Gauge::end_detour() {
    cut(true);
    in_detour_ = false;
    return detour_deviation_;
}

void Gauge::book(double deviation) {
    constexpr auto bins = static_cast<double>(VerifyResult::bins_to_tolerance);
    const bool beyond = !(deviation <= result_.tolerance + VerifyResult::rounding_slack);
    const double bin = beyond ? std::max(bins, std::min(bins + 4, bins * deviation / result_.tolerance))
                              : std::min(bins - 1, bins * deviation / result_.tolerance);
    result_.max_deviation = std::max(result_.max_deviation, deviation);
    if (astray_ && (beyond || in_detour_)) return;
    ++result_.histogram[static_cast<std::size_t>(bin)];
    if (beyond) ++result_.stretches_beyond;
}

bool Gauge::would_list(double deviation) const {
    const std::vector<WorstPlace>& places = result_.worst;
    return deviation > 0 &&
           (places.size() < VerifyResult::places_kept || deviation > places.back().deviation);
}

void Gauge::keep_place(double deviation) {
    const bool beyond = deviation > result_.tolerance + VerifyResult::rounding_slack;
    if (!would_list(deviation) || (beyond && astray_place_ && astray_place_->deviation >= deviation)) return;
    WorstPlace place{deviation, worst_original_, worst_converted_, worst_.widest, {}};
    if (result_.sketch && !a_.empty()) {
        const std::size_t first = worst_index_ - std::min(worst_index_, surrounding_stretches);
        place.surroundings.push_back({a_[first].from.point, b_[first].from.point});
        for (std::size_t index = first; index < std::min(a_.size(), worst_index_ + surrounding_stretches + 1);
             ++index)
            sample_pairs(a_[index].stretch(), b_[index].stretch(), 8, place.surroundings);
    }
    if (beyond && !a_.empty()) {
        astray_place_ = std::move(place);
    } else {
        list(std::move(place));
    }
}

void Gauge::list(WorstPlace place) {
    std::vector<WorstPlace>& places = result_.worst;
    const auto same_line = std::ranges::find_if(places, [&](const WorstPlace& other) {
        return other.original.number == place.original.number && other.original.file == place.original.file;
    });
    if (same_line != places.end() && same_line->deviation >= place.deviation) return;
    if (same_line != places.end()) places.erase(same_line);
    const auto position =
        std::ranges::upper_bound(places, place.deviation, std::greater{}, &WorstPlace::deviation);
    places.insert(position, std::move(place));
    if (places.size() > VerifyResult::places_kept) places.pop_back();
}

void Gauge::book_section(double deviation, std::optional<WorstPlace> place) {
    settle();
    book(deviation);
    if (place) list(*std::move(place));
}

void Gauge::book_identical(const Event& move) {
    settle();
    book(0);
    if (!result_.sketch) return;
    const Stretch whole = Stretch::whole(move.curve);
    result_.sketch->add(whole, whole, 0, move.style.rapid);
}

void Gauge::book_points(const PointPair& points, const Event& original, const Event& converted) {
    settle();
    if (points.gap() == 0) return;
    worst_ = {points.gap(), points};
    assign(worst_original_, original);
    assign(worst_converted_, converted);
    book(worst_.bound);
    keep_place(worst_.bound);
}

}  // namespace arcpost
