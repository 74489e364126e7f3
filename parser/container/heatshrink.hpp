#pragma once

#include <optional>
#include <string>
#include <string_view>

/// Heatshrink is LZSS as a stream of bits, the highest first: a 1 and a byte; or a 0, a distance back and a
/// length, each less one. Here lengths have 4 bits, and distances `window_bits`.
namespace arcpost {

std::string heatshrink_pack(std::string_view bytes, int window_bits);

/// Nothing unless `packed` holds just `size` bytes.
std::optional<std::string> heatshrink_unpack(std::string_view packed, int window_bits, std::size_t size);

}  // namespace arcpost
