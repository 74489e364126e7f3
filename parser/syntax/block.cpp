#include "parser/syntax/block.hpp"

#include <algorithm>

namespace arcpost {

void Block::reject(Fault why) {
    kind = Kind::unreadable;
    doubt = std::move(why);
}

std::string_view comment_body(std::string_view comment) {
    if (comment.starts_with('(') && comment.ends_with(')')) comment.remove_suffix(1);
    return comment.substr(1);
}

std::string comment_keyword(std::string_view comment) {
    const std::size_t comma = comment.substr(0, 24).find(',');
    return comment.starts_with('(') && comma != std::string_view::npos
               ? compacted(comment.substr(1, comma - 1))
               : "";
}

bool is_active_comment(std::string_view comment) {
    const std::string body = compacted(comment.substr(1, 24));
    if (comment.starts_with("({")) return true;
    if (comment[0] == ';') return body.starts_with("PY,");
    constexpr auto openings = std::to_array<std::string_view>(
        {"MSG,", "DEBUG,", "PRINT,", "LOG,", "LOGOPEN,", "LOGAPPEND,", "LOGCLOSE", "PROBEOPEN", "PROBECLOSE",
         "ABORT,", "PY,", "PYRUN,", "PYRELOAD"});
    return std::ranges::any_of(openings, [&](std::string_view opening) { return body.starts_with(opening); });
}

std::string_view command_name(std::string_view text) {
    bool named = text.size() >= 2 && is_letter(text[0]) && is_letter(text[1]);
    std::size_t size = 0;
    for (; size < text.size() && (is_letter(text[size]) || is_digit(text[size]) || text[size] == '_'); ++size)
        named = named || text[size] == '_';
    return named ? text.substr(0, size) : std::string_view{};
}

std::string position_keeper_name(std::string_view name) {
    std::string key = compacted(name);
    if (key.size() > 1 && key[0] == 'O' && (key[1] == '<' || is_digit(key[1]))) key.erase(0, 1);
    if (key.starts_with('<') && key.ends_with('>')) key = key.substr(1, key.size() - 2);
    const std::size_t number = !key.empty() && is_letter(key[0]) ? 1 : 0;
    while (key.size() > number + 1 && key[number] == '0' && is_digit(key[number + 1])) key.erase(number, 1);
    return key;
}

}  // namespace arcpost
