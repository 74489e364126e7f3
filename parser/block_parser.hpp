#pragma once

#include "parser/block.hpp"
#include "parser/dialect.hpp"

namespace arcpost {

enum class Parsed { done, needs_macro_language };

/// Takes a line of plain words apart. A line that cannot be read comes back `unreadable`, with its `doubt`
/// saying why. A line with parameters, expressions or O-words is left to parse_macro_line.
Parsed parse_block(std::string_view text, const Dialect& dialect, Block& block);

}  // namespace arcpost
