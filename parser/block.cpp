#include "parser/block.hpp"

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

std::string compacted(std::string_view text) {
    std::string compact;
    for (const char c : text) {
        if (!is_blank(c)) compact += upper_case(c);
    }
    return compact;
}

}  // namespace arcpost
