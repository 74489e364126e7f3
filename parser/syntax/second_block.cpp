#include "parser/syntax/second_block.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "parser/syntax/fanuc_syntax.hpp"
#include "parser/syntax/line_faults.hpp"

namespace arcpost {
namespace {

constexpr std::string_view danger = "may take the text after ';' for another block";

/// What follows a line's first `;`.
struct Tail {
    std::size_t offset = npos;
    std::string code;  ///< compact, and without a block number
    bool numbered = false;
};

Tail tail_of(std::string_view text) {
    Tail tail;
    bool in_comment = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        if (in_comment || c == '(') {
            in_comment = c != ')';
        } else if (c == ';') {
            tail.offset = std::min(tail.offset, at);
        } else if (tail.offset != npos && !is_blank(c) && (c != '/' || !tail.code.empty())) {
            tail.code += upper_case(c);
        }
    }
    tail.numbered = tail.code.size() > 1 && tail.code[0] == 'N' && is_digit(tail.code[1]);
    if (tail.numbered) tail.code.erase(0, tail.code.find_first_not_of("0123456789", 1));
    return tail;
}

bool starts_value(std::string_view code) {
    if (code.starts_with('.')) return code.size() > 1 && is_digit(code[1]);
    return !code.empty() && (is_digit(code[0]) || code.find_first_of("+-#[") == 0);
}

bool starts_word(std::string_view code) {
    return !code.empty() && is_letter(code[0]) && starts_value(code.substr(1));
}

/// An assignment or a jump, and not a remark that opens like one: "#1 = depth", "end of the cut".
bool starts_assignment_or_jump(std::string_view code) {
    if (code.starts_with('#')) {
        const std::size_t equals = code.find('=');
        return equals != npos && (starts_value(code.substr(equals + 1)) || code.find('[', equals) != npos);
    }
    const auto letters =
        static_cast<std::size_t>(std::find_if_not(code.begin(), code.end(), is_letter) - code.begin());
    return is_macro_statement(code.substr(0, letters)) && starts_value(code.substr(letters));
}

bool is_block(const Tail& tail) {
    return tail.numbered || starts_word(tail.code) || starts_assignment_or_jump(tail.code);
}

Fault fault_of(const Tail& tail, const Dialect& dialect) {
    return {fmt::format("{} {}", dialect.title, danger),
            "give that block a line of its own; a remark belongs in parentheses", tail.offset};
}

}  // namespace

std::optional<Fault> find_second_block(std::string_view text, const Dialect& dialect) {
    if (dialect.syntax.semicolon_comments) return std::nullopt;
    const Tail tail = tail_of(text);
    return is_block(tail) ? std::optional(fault_of(tail, dialect)) : std::nullopt;
}

void doubt_second_block(std::string_view text, const Dialect& dialect, Block& block) {
    if (dialect.syntax.semicolon_comments || block.kind == Block::Kind::unreadable || text.find(';') == npos)
        return;
    const Tail tail = tail_of(text);
    if (!is_block(tail)) return;
    // A `;` that opens its line is how people switch a line off.
    const bool steers = tail.offset > block.margin && starts_assignment_or_jump(tail.code);
    if (steers || block.kind != Block::Kind::words) return block.reject(fault_of(tail, dialect));
    doubt(block, dialect, danger, tail.offset);
}

}  // namespace arcpost
