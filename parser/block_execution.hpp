#pragma once

#include "parser/move.hpp"
#include "parser/reading.hpp"

namespace arcpost {

/// Runs `step.block` on one state, in LinuxCNC's order, and records the outcome in `step`.
/// With `restore_in_place` off, M72 is left to the caller.
void execute_block(const Reading& reading, MachineState& state, Step& step, bool restore_in_place);

}  // namespace arcpost
