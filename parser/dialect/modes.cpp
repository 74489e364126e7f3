#include "parser/dialect/modes.hpp"

#include <limits>

#include "parser/text/diagnostic.hpp"

namespace arcpost {

std::string spell(char letter, Code number) { return letter + plain_number(number / 10.0); }

Modes::Modes() {
    constexpr std::array<std::pair<Group, Code>, 19> defaults{{
        {Group::motion, code(80)},         {Group::units, code(21)},        {Group::plane, code(17)},
        {Group::distance, code(90)},       {Group::centres, code(91.1)},    {Group::feed_mode, code(94)},
        {Group::diameter, code(8)},        {Group::compensation, code(40)}, {Group::work_system, code(54)},
        {Group::tool_offset, code(49)},    {Group::retract, code(99)},      {Group::path, code(64)},
        {Group::spindle_mode, code(97)},   {Group::spindle, code(5)},       {Group::mist, code(9)},
        {Group::flood, code(9)},           {Group::transform, 0},           {Group::extruder, code(82)},
        {Group::last_e_command, code(90)},
    }};
    for (const auto& [group, value] : defaults) assume(group, value);
}

void Modes::assume(Group group, Code value) {
    set(group, value);
    assumed_ |= 1U << index(group);
}

void Modes::forget_all() {
    // No word of LinuxCNC's could state the transform again, and a macro that leaves one on is broken.
    const Code transform = (*this)[Group::transform];
    codes_.fill(unknown_code);
    assumed_ = 0;
    set(Group::transform, transform);
    feed = speed = tool_radius = std::numeric_limits<double>::quiet_NaN();
}

bool Modes::join(const Modes& other) {
    bool changed = (other.assumed_ & ~assumed_) != 0;
    assumed_ |= other.assumed_;
    for (std::size_t group = 0; group < codes_.size(); ++group) {
        if (codes_[group] != other.codes_[group] && codes_[group] != unknown_code) {
            codes_[group] = unknown_code;
            changed = true;
        }
    }
    for (const auto number : {&Modes::feed, &Modes::speed, &Modes::tool_radius}) {
        if (this->*number != other.*number && !std::isnan(this->*number)) {
            this->*number = std::numeric_limits<double>::quiet_NaN();
            changed = true;
        }
    }
    return changed;
}

std::vector<std::string> Modes::lines_to_restore(const Modes& saved) const {
    std::vector<std::string> lines;
    const auto differs = [&](Group group) { return saved.known(group) && saved[group] != (*this)[group]; };
    for (const Group group : {Group::units, Group::feed_mode, Group::plane, Group::distance, Group::centres,
                              Group::diameter, Group::compensation, Group::work_system, Group::tool_offset,
                              Group::retract, Group::path, Group::spindle_mode}) {
        if (differs(group)) lines.push_back(spell('G', saved[group]));
    }
    // LinuxCNC refuses a G96 that has no S.
    const bool names_speed =
        differs(Group::spindle_mode) && saved[Group::spindle_mode] == code(96) && !std::isnan(saved.speed);
    if (names_speed) lines.back() += " S" + plain_number(saved.speed, 7);
    if (!std::isnan(saved.feed) && !saved.inverse_time() &&
        (saved.feed != feed || differs(Group::feed_mode))) {
        lines.push_back("F" + plain_number(saved.feed / saved.mm_per_unit(), 7));
    }
    if (!names_speed && !std::isnan(saved.speed) && saved.speed != speed)
        lines.push_back("S" + plain_number(saved.speed, 7));
    if (differs(Group::spindle)) lines.push_back(spell('M', saved[Group::spindle]));
    const auto goes_off = [&](Group group) { return differs(group) && saved[group] == code(9); };
    const bool all_off = goes_off(Group::mist) || goes_off(Group::flood);
    if (all_off) lines.emplace_back("M9");
    for (const Group group : {Group::mist, Group::flood}) {
        if (saved.known(group) && saved[group] != code(9) && (all_off || differs(group))) {
            lines.push_back(spell('M', saved[group]));
        }
    }
    return lines;
}

}  // namespace arcpost
