#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>

namespace arcpost {

/// A hash by which two things are taken to be the same. Unlike the standard one, it has 64 bits on every
/// system.
class Digest {
public:
    Digest& add(std::string_view text) {
        for (const char c : text) mix(static_cast<unsigned char>(c));
        return mix(text.size());
    }
    Digest& add(double number) {
        // -0 is 0.
        number += 0.0;
        std::uint64_t bits = 0;
        std::memcpy(&bits, &number, sizeof bits);
        return mix(bits);
    }
    std::uint64_t value() const { return state_; }

private:
    /// SplitMix64's step.
    Digest& mix(std::uint64_t word) {
        state_ = (state_ + 0x9E3779B97F4A7C15) ^ word;
        state_ = (state_ ^ state_ >> 30) * 0xBF58476D1CE4E5B9;
        state_ = (state_ ^ state_ >> 27) * 0x94D049BB133111EB;
        state_ ^= state_ >> 31;
        return *this;
    }

    std::uint64_t state_ = 0;
};

template <class... Parts>
std::uint64_t digest_of(const Parts&... parts) {
    Digest digest;
    (digest.add(parts), ...);
    return digest.value();
}

}  // namespace arcpost
