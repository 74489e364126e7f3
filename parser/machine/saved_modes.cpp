#include "parser/machine/saved_modes.hpp"

namespace arcpost {

using By = Hidden::By;
using Lead = MachineState::Lead;

void save_modes(MachineState& state, std::uint64_t name, bool on_return) {
    state.saved_modes = state.modes;
    state.saved_name = name;
    state.restore_on_return = on_return;
}

void save_rates_of_line(MachineState& state) {
    if (!state.saved_modes) return;
    state.saved_modes->feed = state.modes.feed;
    state.saved_modes->speed = state.modes.speed;
    for (const Group group : {Group::feed_mode, Group::spindle_mode})
        state.saved_modes->set(group, state.modes[group]);
}

void restore_saved(const ReaderConfig& config, MachineState& state, std::uint64_t name, std::size_t line) {
    if (!state.saved_modes || state.saved_name != name) return state.hide_everything({By::command, line});
    restore_modes(state, *state.saved_modes, line);
    // A printer's restore pops a stack, whose deeper entries are not kept here, and may move.
    if (config.dialect->family->restore_may_move) {
        state.saved_modes.reset();
        state.hide(machine_axes | extruder_bit, {By::command, line});
    }
}

void restore_modes(MachineState& state, const Modes& saved, std::size_t line) {
    const auto changes = [&](Group group) {
        return !saved.known(group) || saved[group] != state.modes[group];
    };
    if (changes(Group::work_system) || changes(Group::tool_offset) || changes(Group::origin_shift))
        state.hide(machine_axes, {By::command, line});
    if (changes(Group::compensation)) state.lead = saved.compensating() ? Lead::in : Lead::out;
    const Code motion = state.modes[Group::motion];
    state.modes = saved;
    state.modes.set(Group::motion, motion);
}

}  // namespace arcpost
