#pragma once

#include "geometry/fit/run.hpp"

namespace arcpost {

/// Unit vectors in XY; one that is not given is free.
struct EndTangents {
    std::optional<Vec2> start;
    std::optional<Vec2> end;
};

/// The cubic between two points of a run that best follows it, as the follower reads it. Nothing if it misses
/// a sample of the run; `confirm` decides about the rest.
std::optional<ChainPiece> cubic_over(const Run& run, std::size_t from, std::size_t to,
                                     const EndTangents& tangents);

/// Measures the whole of such a piece and sets its deviation. Returns whether that is within the tolerance.
bool confirm(const Run& run, ChainPiece& piece);

}  // namespace arcpost
