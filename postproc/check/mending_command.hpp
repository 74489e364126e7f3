#pragma once

#include "postproc/core/setup.hpp"

namespace arcpost {

/// The `convert` command that reads `file` just as it was checked, and writes its curves as `to`. `extra`
/// holds further options, each after a blank.
std::string mending_command(std::string_view to, std::string_view extra, const Settings& settings,
                            const std::string& file, Packing packing);

}  // namespace arcpost
