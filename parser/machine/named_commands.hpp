#pragma once

#include "parser/machine/move.hpp"
#include "parser/machine/reader_config.hpp"

namespace arcpost {

/// Runs a line that is a name: a macro, an extended or meta command, or a `$` line.
void run_named_command(const ReaderConfig& config, MachineState& state, Step& step);

}  // namespace arcpost
