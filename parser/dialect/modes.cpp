#include "parser/dialect/modes.hpp"

#include <limits>

#include "parser/text/diagnostic.hpp"

namespace arcpost {

std::string spell(char letter, Code number) { return letter + plain_number(number / 10.0); }

Modes::Modes() {
    constexpr std::array<std::pair<Group, Code>, 20> defaults{{
        {Group::motion, code(80)},
        {Group::units, code(21)},
        {Group::plane, code(17)},
        {Group::distance, code(90)},
        {Group::centres, code(91.1)},
        {Group::feed_mode, code(94)},
        {Group::diameter, code(8)},
        {Group::compensation, code(40)},
        {Group::work_system, code(54)},
        {Group::tool_offset, code(49)},
        {Group::retract, code(99)},
        {Group::path, code(64)},
        {Group::spindle_mode, code(97)},
        {Group::spindle, code(5)},
        {Group::mist, code(9)},
        {Group::flood, code(9)},
        {Group::transform, 0},
        {Group::extruder, code(82)},
        {Group::last_e_command, code(90)},
        {Group::origin_shift, code(92.2)},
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

}  // namespace arcpost
