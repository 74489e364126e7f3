#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace arcpost {

inline constexpr std::size_t npos = std::string_view::npos;

constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr char upper_case(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; }
constexpr char lower_case(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
constexpr bool is_letter(char c) { return static_cast<unsigned char>((c | ('a' - 'A')) - 'a') < 26; }

/// Bytes of a line.
struct Span {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;

    static Span of(std::size_t begin, std::size_t end) {
        return {static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)};
    }
    std::string_view in(std::string_view text) const { return text.substr(begin, end - begin); }
};

/// Upper case, without blanks.
inline std::string compacted(std::string_view text) {
    std::string compact;
    for (const char c : text) {
        if (!is_blank(c)) compact += upper_case(c);
    }
    return compact;
}

}  // namespace arcpost
