#pragma once

#include "parser/machine/move.hpp"
#include "parser/machine/reader_config.hpp"

namespace arcpost {

/// Whether a line that is a name may use the parameters: it names one, or runs a file with `$F`.
bool command_may_read_parameters(const Step& step);

/// Runs a line that is a name: a macro, an extended or meta command, or a `$` line.
void run_named_command(const ReaderConfig& config, MachineState& state, Step& step);

}  // namespace arcpost
