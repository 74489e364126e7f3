#pragma once

#include "parser/machine/move.hpp"
#include "parser/machine/reader_config.hpp"

namespace arcpost {

/// What a controller has no word for, no unseen line can have changed.
void settle_fixed_modes(const ReaderConfig& config, Modes& modes);

/// The codes that set, save or restore modes. With `restore_in_place` off, M72 is left to the caller.
void run_mode_codes(const ReaderConfig& config, MachineState& state, const Step& step, bool restore_in_place);

}  // namespace arcpost
