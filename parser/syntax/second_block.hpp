#pragma once

#include "parser/syntax/block.hpp"

namespace arcpost {

/// Where `;` ends a block, code after it may be another. This is the fault of a line that has such code.
std::optional<Fault> find_second_block(std::string_view text, const Dialect& dialect);

/// Puts a line with such code in doubt. Where hiding the position would not do, the line is refused.
void doubt_second_block(std::string_view text, const Dialect& dialect, Block& block);

}  // namespace arcpost
