#pragma once

#include "parser/block.hpp"

namespace arcpost {

/// Reads a 3D printer's line, from the block's margin on: a command and its arguments, which need not be
/// words.
void parse_printer_command(std::string_view text, const Dialect& dialect, Block& block);

}  // namespace arcpost
