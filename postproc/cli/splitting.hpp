#pragma once

#include <string>
#include <vector>

#include "postproc/options/option_table.hpp"

namespace arcpost::cli {

/// An option by its long name, or an operand, which has no name.
struct Given {
    std::string name;
    std::string value;
};

// Each takes a command's words apart, and throws UsageError. No option may be abbreviated: an abbreviation
// that works today could become ambiguous with the next option added.

std::vector<Given> split_by_boost(const CommandSpec& command, const std::vector<std::string>& words);
/// Stands in where a toolchain has no Boost.Program_options.
std::vector<Given> split_by_table(const CommandSpec& command, const std::vector<std::string>& words);

}  // namespace arcpost::cli
