#include "postproc/verify/pairing.hpp"

#include <algorithm>

namespace arcpost {

namespace {

/// Ways that are followed at once.
constexpr std::size_t most_ways = 10;

/// Steps that are looked at, and how many of those are taken if several ways are still open by then.
constexpr std::size_t horizon = 600;
constexpr std::size_t steps_trusted = 450;

/// A way is dropped once it is behind by this many of the best way's squared gaps.
constexpr double lead_to_win = 40;

struct Way {
    std::array<std::size_t, 2> piece{};
    std::array<Sample, 2> at{};
    double cost = 0;  ///< the sum of its squared gaps
    double gap = 0;   ///< the last
    std::size_t history = 0;
};

struct History {
    std::size_t before;
    PlannedStep step;
};

class WaySearch {
public:
    WaySearch(Walker& a, Walker& b, double slack)
        : paths_{PathAhead(a), PathAhead(b)}, done_{a.pieces_done(), b.pieces_done()}, slack_(slack) {
        ways_.push_back({{}, {a.ahead().from, b.ahead().from}});
    }

    std::deque<PlannedStep> run(double give_up_gap, std::int64_t& effort) {
        std::size_t best = 0;
        for (std::size_t depth = 0; depth < horizon; ++depth) {
            extend(effort);
            if (ways_.front().gap > give_up_gap) return steps_to(best, horizon);
            best = ways_.front().history;
            // A way that has used up one path early must still answer for the rest of the other.
            if (ways_.size() == 1) return steps_to(best, horizon);
        }
        return steps_to(best, steps_trusted);
    }

private:
    void extend(std::int64_t& effort) {
        next_.clear();
        for (const Way& way : ways_) {
            for (const std::size_t side : {0U, 1U}) {
                const Piece* own = paths_[side].at(way.piece[side]);
                if (own == nullptr) continue;
                Way longer = way;
                if (const Piece* other = paths_[1 - side].at(way.piece[1 - side])) {
                    longer.at[1 - side] =
                        nearest({&other->curve, way.at[1 - side], other->to}, own->to.point, slack_);
                    effort += std::holds_alternative<Segment>(other->curve) ? 1 : 8;
                }
                const Piece* following = paths_[side].at(++longer.piece[side]);
                longer.at[side] = following != nullptr ? following->from : own->to;
                longer.gap = distance(own->to.point, longer.at[1 - side].point);
                longer.cost += squared(longer.gap);
                offer(longer, {side == 0, done_[side] + way.piece[side]});
            }
        }
        std::ranges::stable_sort(next_, {}, &Way::cost);
        usual_ = std::max(0.98 * usual_, squared(next_.front().gap));
        const double limit = next_.front().cost + lead_to_win * usual_ + squared(slack_);
        while (next_.size() > most_ways || next_.back().cost > limit) next_.pop_back();
        ways_.swap(next_);
    }

    void offer(Way& way, PlannedStep step) {
        const auto rival = std::ranges::find(next_, way.piece, &Way::piece);
        if (rival != next_.end() && rival->cost <= way.cost) return;
        history_.push_back({std::exchange(way.history, history_.size()), step});
        (rival != next_.end() ? *rival : next_.emplace_back()) = way;
    }

    std::deque<PlannedStep> steps_to(std::size_t last, std::size_t most) const {
        std::deque<PlannedStep> steps;
        for (; last != 0; last = history_[last].before) steps.push_front(history_[last].step);
        steps.resize(std::min(steps.size(), most));
        return steps;
    }

    std::array<PathAhead, 2> paths_;
    std::array<std::size_t, 2> done_;
    double slack_;
    double usual_ = 0;  ///< a recent squared gap of the best way
    std::vector<Way> ways_;
    std::vector<Way> next_;
    std::vector<History> history_{History{}};
};

}  // namespace

Stride stride(const Stretch& a, const Stretch& b, double slack, std::optional<bool> finish_a) {
    Stride step{a, b, distance(a.to.point, b.to.point)};
    const double apart = step.gap;
    if (apart <= 1e-7 && !finish_a) return step;
    const Sample on_a = finish_a == true ? a.to : nearest(a, b.to.point, slack);
    const Sample on_b = finish_a == false ? b.to : nearest(b, a.to.point, slack);
    const double if_b_ends = distance(on_a.point, b.to.point);
    const double if_a_ends = distance(on_b.point, a.to.point);
    if (finish_a.value_or(if_a_ends < if_b_ends)) {
        step.b.to = on_b;
        step.gap = if_a_ends;
    } else {
        step.a.to = on_a;
        step.gap = if_b_ends;
    }
    const double shorter = std::min(distance(a.from.point, a.to.point), distance(b.from.point, b.to.point));
    step.is_clear = 4 * step.gap <= std::max(if_a_ends, if_b_ends) || 20 * apart <= shorter;
    return step;
}

PathAhead::PathAhead(Walker& walker, std::optional<std::size_t> event)
    : walker_(walker), next_event_(event.value_or(0)) {
    if (event || !walker.under_way()) return;
    const Stretch rest = walker.ahead();
    pieces_.push_back({*rest.curve, rest.from, rest.to, {}});
    later_ = walker.later_pieces();
}

const Piece* PathAhead::at(std::size_t index) {
    EventStream& events = walker_.events();
    while (index >= pieces_.size()) {
        if (later_.empty()) {
            if (events.kind(next_event_) != Event::Kind::path) return nullptr;
            const Curve curve = events.curve(next_event_);
            cut_.clear();
            cut_into_pieces(curve,
                            std::holds_alternative<Cubic>(curve)
                                ? walker_.stepping_of(events.peek(next_event_))
                                : Stepping::none,
                            cut_);
            later_ = cut_;
            ++next_event_;
        }
        pieces_.push_back(later_.front());
        later_ = later_.subspan(1);
    }
    return &pieces_[index];
}

std::deque<PlannedStep> plan_pairing(Walker& a, Walker& b, double slack, double give_up_gap,
                                     std::int64_t& effort) {
    return WaySearch(a, b, slack).run(give_up_gap, effort);
}

}  // namespace arcpost
