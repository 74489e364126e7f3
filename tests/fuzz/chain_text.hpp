#pragma once

#include <string>
#include <string_view>

namespace arcpost::test {

/// Writes a chain of G1 lines in place of each `~` and the six bytes after it, which choose its shape and its
/// words. Changing bytes at random would hardly ever make a chain that can be fitted.
std::string with_chains(std::string_view text);

}  // namespace arcpost::test
