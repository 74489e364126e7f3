#include "parser/text/encoding.hpp"

#include <array>

#include "parser/text/utf8.hpp"

namespace arcpost {

using namespace std::string_view_literals;

TextForm sniff_text_form(std::string_view head) {
    constexpr std::array<TextForm, 3> marked{{{Encoding::bytes, "\xEF\xBB\xBF"},
                                              {Encoding::utf16_little, "\xFF\xFE"},
                                              {Encoding::utf16_big, "\xFE\xFF"}}};
    for (const TextForm& form : marked) {
        if (head.starts_with(form.byte_order_mark)) return form;
    }
    // Unmarked UTF-16 shows as ASCII with a zero beside each character.
    std::array<std::size_t, 2> ascii_units{};
    const std::size_t units = std::min<std::size_t>(head.size() / 2, 64);
    for (std::size_t unit = 0; unit < units; ++unit) {
        if ((head[2 * unit] == 0) != (head[2 * unit + 1] == 0)) ++ascii_units[head[2 * unit] == 0 ? 1 : 0];
    }
    if (units >= 2 && 2 * ascii_units[0] > units) return {Encoding::utf16_little, {}};
    if (units >= 2 && 2 * ascii_units[1] > units) return {Encoding::utf16_big, {}};
    return {};
}

std::optional<Fault> sniff_foreign_file(std::string_view head) {
    for (const std::string_view opening : {"GCDE"sv, "PK\x03\x04"sv, "\x1F\x8B"sv}) {
        if (head.starts_with(opening))
            return Fault{"this is binary G-code, a 3MF or a gzip file inside another container",
                         "unpack the outer one first"};
    }
    if (head.starts_with("\xFF\xFE\0\0"sv) || head.starts_with("\0\0\xFE\xFF"sv)) {
        return Fault{"this text is UTF-32", "save it as UTF-8"};
    }
    return std::nullopt;
}

std::size_t decode_utf16(std::string_view raw, Encoding encoding, bool last, std::string& text) {
    const std::size_t high = encoding == Encoding::utf16_big ? 0 : 1;
    const auto unit = [&](std::size_t at) -> char32_t {
        return byte_at(raw, at + high) << 8 | byte_at(raw, at + 1 - high);
    };
    std::size_t at = 0;
    for (; at + 2 <= raw.size(); at += 2) {
        char32_t code = unit(at);
        if ((code & 0xFC00) == 0xD800) {
            if (at + 4 > raw.size() && !last) break;
            if (at + 4 <= raw.size() && (unit(at + 2) & 0xFC00) == 0xDC00) {
                at += 2;
                code = 0x10000 + ((code & 0x3FF) << 10) + (unit(at) & 0x3FF);
            }
        }
        append_utf8(code, text);
    }
    return at;
}

std::string encode_utf16(std::string_view text, Encoding encoding) {
    std::string raw;
    raw.reserve(2 * text.size());
    const auto put = [&](char32_t unit) {
        raw += static_cast<char>(encoding == Encoding::utf16_big ? unit >> 8 : unit);
        raw += static_cast<char>(encoding == Encoding::utf16_big ? unit : unit >> 8);
    };
    while (!text.empty()) {
        const auto [code, size] = first_character(text);
        if (code >= 0x10000) put(0xD800 + ((code - 0x10000) >> 10));
        put(code >= 0x10000 ? 0xDC00 + (code & 0x3FF) : code);
        text.remove_prefix(size);
    }
    return raw;
}

}  // namespace arcpost
