#pragma once

#include "geometry/fit/run.hpp"

namespace arcpost {

/// The direction in XY, at an inner point of a run, of the curve that the run seems to be sampled from.
Vec2 tangent_at(const Run& run, std::size_t index);

}  // namespace arcpost
