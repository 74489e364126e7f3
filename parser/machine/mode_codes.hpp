#pragma once

#include "parser/machine/move.hpp"
#include "parser/machine/reader_config.hpp"

namespace arcpost {

/// The codes that set, save or restore modes. With `restore_in_place` off, M72 is left to the caller.
void run_mode_codes(const ReaderConfig& config, MachineState& state, const Step& step, bool restore_in_place);

}  // namespace arcpost
