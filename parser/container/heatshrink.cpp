#include "parser/container/heatshrink.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "parser/text/utf8.hpp"

namespace arcpost {
namespace {

constexpr int length_bits = 4;
constexpr std::size_t longest_match = std::size_t{1} << length_bits;
/// Two bytes take 18 bits by themselves, and 16 or 17 as a match.
constexpr std::size_t shortest_match = 2;

class BitWriter {
public:
    void put(std::size_t value, int count) {
        held_ = held_ << count | value;
        for (held_count_ += count; held_count_ >= 8; held_count_ -= 8)
            bytes_ += static_cast<char>(held_ >> (held_count_ - 8));
    }
    /// Zeros start a match that never ends, which a decoder drops.
    std::string finish() {
        put(0, (8 - held_count_) % 8);
        return std::move(bytes_);
    }

private:
    std::string bytes_;
    std::uint64_t held_ = 0;
    int held_count_ = 0;
};

class BitReader {
public:
    explicit BitReader(std::string_view bytes) : bytes_(bytes) {}

    std::uint64_t left() const { return 8 * std::uint64_t{bytes_.size() - at_} + held_count_; }
    /// There must be that many left.
    std::size_t take(unsigned count) {
        for (; held_count_ < count; held_count_ += 8) held_ = held_ << 8 | byte_at(bytes_, at_++);
        held_count_ -= count;
        return static_cast<std::size_t>(held_ >> held_count_ & ((1U << count) - 1));
    }

private:
    std::string_view bytes_;
    std::size_t at_ = 0;
    std::uint64_t held_ = 0;
    unsigned held_count_ = 0;
};

}  // namespace

std::string heatshrink_pack(std::string_view bytes, int window_bits) {
    constexpr int most_tries = 24;
    const std::size_t window = std::size_t{1} << window_bits;
    // For each pair of bytes, and for each place, the place after that pair's last use before; 0 for none.
    std::vector<std::uint32_t> latest(std::size_t{1} << 16);
    std::vector<std::uint32_t> earlier(bytes.size());
    const auto pair_at = [&](std::size_t at) { return byte_at(bytes, at) << 8 | byte_at(bytes, at + 1); };
    BitWriter bits;
    for (std::size_t at = 0; at < bytes.size();) {
        const std::size_t most = std::min(longest_match, bytes.size() - at);
        std::size_t length = 1;
        std::size_t back = 0;
        std::size_t place = most >= shortest_match ? latest[pair_at(at)] : 0;
        for (int tries = 0; place != 0 && at - (place - 1) <= window && tries < most_tries && length < most;
             ++tries, place = earlier[place - 1]) {
            std::size_t same = shortest_match;
            while (same < most && bytes[place - 1 + same] == bytes[at + same]) ++same;
            if (same <= length) continue;
            length = same;
            back = at - (place - 1);
        }
        if (back == 0) {
            bits.put(0x100 | byte_at(bytes, at), 9);
        } else {
            bits.put((back - 1) << length_bits | (length - 1), 1 + window_bits + length_bits);
        }
        for (const std::size_t end = at + length; at < end; ++at) {
            if (at + 1 < bytes.size())
                earlier[at] = std::exchange(latest[pair_at(at)], static_cast<std::uint32_t>(at + 1));
        }
    }
    return bits.finish();
}

std::optional<std::string> heatshrink_unpack(std::string_view packed, int window_bits, std::size_t size) {
    const auto distance_bits = static_cast<unsigned>(window_bits);
    BitReader bits(packed);
    std::string bytes;
    while (bits.left() >= 9 && bytes.size() < size) {
        if (bits.take(1) == 1) {
            bytes += static_cast<char>(bits.take(8));
            continue;
        }
        if (bits.left() < distance_bits + length_bits) return std::nullopt;
        const std::size_t back = bits.take(distance_bits) + 1;
        // The window starts as zeros.
        for (std::size_t length = bits.take(length_bits) + 1; length > 0; --length)
            bytes += back <= bytes.size() ? bytes[bytes.size() - back] : '\0';
    }
    if (bytes.size() != size || bits.left() >= 9) return std::nullopt;
    return bytes;
}

}  // namespace arcpost
