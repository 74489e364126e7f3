#pragma once

#include <span>

#include "parser/container/binary_block.hpp"
#include "parser/container/format.hpp"

namespace arcpost {

/// Metadata and thumbnails as the comments that PrusaSlicer writes in a text file, where printers look for
/// them.
Comments as_comments(const BinaryFile& file, std::span<const BinaryBlock> blocks, bool with_thumbnails);

}  // namespace arcpost
