#pragma once

#include "parser/machine/machine_state.hpp"
#include "parser/machine/reader_config.hpp"
#include "parser/syntax/words.hpp"

/// M70 to M73, and the printers' commands that save and restore the modes.
namespace arcpost {

inline bool saves_modes(const Word& word) {
    return word.is(Effect::save_modes) || word.is(Effect::save_modes_for_return);
}

void save_modes(MachineState& state, std::uint64_t name, bool on_return);

/// LinuxCNC runs a line's F and S, and the codes for their meaning, before its M70.
void save_rates_of_line(MachineState& state);

/// Goes back to what was saved under that name.
void restore_saved(const ReaderConfig& config, MachineState& state, std::uint64_t name, std::size_t line);

/// Puts saved modes back in force.
void restore_modes(MachineState& state, const Modes& saved, std::size_t line);

}  // namespace arcpost
