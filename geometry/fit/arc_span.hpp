#pragma once

#include "geometry/fit/run.hpp"

namespace arcpost {

/// The arc or helix between two points of a run that best follows those between them, if that is within the
/// tolerance as the follower reads and runs it.
std::optional<ChainPiece> arc_over(const Run& run, std::size_t from, std::size_t to, Plane plane);

}  // namespace arcpost
