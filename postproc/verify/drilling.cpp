#include "postproc/verify/drilling.hpp"

#include <algorithm>

#include "parser/machine/lengths.hpp"

namespace arcpost {

namespace {

/// How far above a peck LinuxCNC stops its rapid; mm.
constexpr double peck_clearance = 0.254;
constexpr double most_legs = 20'000;

char depth_letter(const Step& step) { return axis_letters[axes_of(step.modes.plane()).normal]; }

bool pecks(Code cycle) { return cycle == code(73) || cycle == code(83); }
bool dwells(Code cycle) { return cycle == code(82) || cycle == code(89); }

}  // namespace

std::optional<double> Drilling::length(char letter, const Step& step) const {
    const auto found = held_.find(letter);
    if (found == held_.end()) return std::nullopt;
    return length_of(found->second, step.modes.mm_per_unit(), step.modes, config_);
}

bool Drilling::can_measure(const Step& step) const {
    const Modes& modes = step.modes;
    const Code cycle = step.move.code;
    const bool plain_cycle = cycle == code(81) || cycle == code(85) || pecks(cycle) || dwells(cycle);
    const bool own_words = std::ranges::all_of(step.block.words, [&](const Word& word) {
        const std::string_view letters = pecks(cycle)    ? "GMNFSTXYZRLQ"
                                         : dwells(cycle) ? "GMNFSTXYZRLP"
                                                         : "GMNFSTXYZRL";
        return word.known && letters.find(word.letter) != std::string_view::npos;
    });
    const bool has_rules = config_.dialect->linuxcnc_rules &&
                           (config_.also_drills == nullptr || config_.also_drills->linuxcnc_rules);
    return has_rules && plain_cycle && own_words && complete_ && series_height_ && !step.block.doubt &&
           modes[Group::plane] == code(17) && modes[Group::diameter] == code(8) && !modes.inverse_time() &&
           !modes.compensating() && modes.known(Group::distance) && contains(step.move.known_end, 2) &&
           contains(step.move.known_start, 2) && length('Z', step) && length('R', step) &&
           (!pecks(cycle) || length('Q', step) > 0) && (!dwells(cycle) || held_.contains('P'));
}

std::vector<Drilling::Leg> Drilling::follow(const Step& step) {
    const Move& move = step.move;
    const Block& block = step.block;
    if (code_ == unknown_code) {
        held_.clear();
        series_height_ = contains(move.known_start, 2) ? std::optional(move.start[2]) : std::nullopt;
        series_unit_ = step.modes[Group::units];
    }
    if (step.modes[Group::units] != series_unit_) series_height_.reset();
    if (std::exchange(code_, move.code) != move.code) {
        complete_ = block.has(depth_letter(step)) && block.has('R') &&
                    (!pecks(move.code) || block.has('Q')) && (!dwells(move.code) || block.has('P'));
    }
    for (const char letter : {depth_letter(step), 'R', 'Q', 'P'}) {
        if (block.has(letter)) held_[letter] = *block.find(letter);
    }
    if (!can_measure(step)) return {};

    const bool incremental = step.modes.incremental();
    const double retract = length('R', step).value_or(0) + (incremental ? series_height_.value_or(0) : 0);
    const double bottom = length('Z', step).value_or(0) + (incremental ? retract : 0);
    const double repeats = block.has('L') ? block.find('L')->value : 1;
    const double legs_a_hole =
        5 + (pecks(move.code) ? 3 * (retract - bottom) / length('Q', step).value_or(1) : 0);
    if (bottom > retract || repeats < 1 || repeats != std::round(repeats) ||
        repeats * legs_a_hole > most_legs)
        return {};

    std::vector<Leg> legs;
    Vec3 at = xyz(move.start);
    double series_height = series_height_.value_or(0);
    if (series_height < retract) {
        series_height = retract;
        at.z = retract;
        legs.push_back({at});
    }
    const double clear = step.modes[Group::retract] == code(98) ? series_height : retract;
    const Vec3 stride = incremental ? xyz(move.end) - at : Vec3{};
    for (int hole = 0; hole < static_cast<int>(repeats); ++hole) {
        const Vec3 place = xyz(move.end) + hole * stride;
        legs.push_back({{place.x, place.y, hole == 0 && at.z > retract ? at.z : clear}});
        drill(step, {place.x, place.y, retract}, bottom, clear, legs);
    }
    return legs;
}

/// Of those that end above the bottom. Where Q divides the depth, rounding decides, so this counts in the
/// program's own numbers as LinuxCNC does.
int Drilling::peck_count(const Step& step) const {
    const bool incremental = step.modes.incremental();
    const double top =
        held_.at('R').value + (incremental ? series_height_.value_or(0) / step.modes.mm_per_unit() : 0);
    const double bottom = held_.at('Z').value + (incremental ? top : 0);
    int count = 0;
    for (double height = top - held_.at('Q').value; height > bottom && count < most_legs; ++count)
        height -= held_.at('Q').value;
    return count;
}

/// From above `hole`, which is at the height R.
void Drilling::drill(const Step& step, Vec3 hole, double bottom, double clear, std::vector<Leg>& legs) const {
    const Code cycle = step.move.code;
    const auto go = [&](double height, bool rapid) { legs.push_back({{hole.x, hole.y, height}, rapid}); };
    go(hole.z, true);
    const double peck = pecks(cycle) ? length('Q', step).value_or(0) : 0;
    for (int count = 1, last = peck > 0 ? peck_count(step) : 0; count <= last; ++count) {
        go(hole.z - count * peck, false);
        if (cycle == code(83)) go(hole.z, true);
        go(hole.z - count * peck + peck_clearance, true);
    }
    go(bottom, false);
    if (dwells(cycle)) legs.push_back({legs.back().to, true, Rounded::of(held_.at('P'))});
    if (cycle == code(85)) go(hole.z, false);
    go(clear, cycle != code(89));
}

Command Drilling::as_command(const Step& step) const {
    using As = Argument::Kind;
    const Modes& modes = step.modes;
    Command command{spell('G', step.move.code)};
    const auto add = [&](const Word& word, bool is_length) {
        const auto size =
            is_length ? length_of(word, word_scale(modes, std::min(axis_of(word.letter), extruder_axis)),
                                  modes, config_)
                      : std::nullopt;
        const std::string name(1, word.letter);
        // A peck's depth adds up, so it has no tolerance.
        const As kind = word.letter == 'Q' || modes.incremental() ? As::origin : As::place;
        command.add(
            size ? Argument{name, {*size}, kind, modes.inches()}
                 : Argument{name + (is_length && modes.inches() ? " in inches" : ""), Rounded::of(word)});
    };
    for (const auto& [letter, word] : held_) add(word, letter != 'P');
    for (const Word& word : step.block.words) {
        const bool placed = step.move.is_axis_word(word.letter) &&
                            contains(step.move.known_end, axis_of(word.letter)) && !modes.incremental();
        const bool elsewhere = word.meaning != nullptr || held_.contains(word.letter) || placed ||
                               std::string_view("NFST").find(word.letter) != std::string_view::npos;
        if (!elsewhere)
            add(word, step.move.is_axis_word(word.letter) || word.letter == 'I' || word.letter == 'J');
    }
    for (const Group group : {Group::distance, Group::plane, Group::retract}) {
        const bool open = !modes.known(group) || (group == Group::retract && modes.assumed(group));
        if (!open) command.add({"under " + spell('G', modes[group]), {}, As::mode});
    }
    if (!complete_ && config_.dialect->linuxcnc_rules) command.add({"with a word missing", {}, As::mode});
    return command;
}

}  // namespace arcpost
