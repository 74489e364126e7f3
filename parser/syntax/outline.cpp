#include "parser/syntax/outline.hpp"

#include <algorithm>

#include "parser/text/characters.hpp"

namespace arcpost {
namespace {

/// Whether compact text starts with an M99, or with the rest of a GOTO after its G.
bool starts_jump(std::string_view code) {
    if (code.starts_with("OTO")) return code.find_first_of("#[0123456789") == 3;
    if (!code.starts_with('M')) return false;
    code.remove_prefix(std::min(code.find_first_not_of('0', 1), code.size()));
    return code.starts_with("99") && (code.size() == 2 || !is_digit(code[2]));
}

/// Looks only at letters that moves do not have, so it costs little more than reading. A comment may count.
bool shows_jump(std::string_view text) {
    for (const char letter : {'M', 'm', 'O', 'o'}) {
        for (std::size_t at = text.find(letter); at != npos; at = text.find(letter, at + 1)) {
            if (starts_jump(compacted(text.substr(at, LineReader::search_overlap)))) return true;
        }
    }
    return false;
}

}  // namespace

std::size_t count_leader(std::string_view head) {
    constexpr std::size_t longest_leader = 50;
    for (std::size_t count = 0; count <= longest_leader && !head.empty(); ++count) {
        const std::size_t end = std::min(head.find_first_of("\r\n"), head.size());
        const std::string code = compacted(head.substr(0, std::min({end, head.find('('), std::size_t{40}})));
        if (code.starts_with('%')) return count;
        if (code.size() > 1 && std::string_view("GMNOXYZT#:").find(code[0]) != npos &&
            (is_digit(code[1]) || code[1] == '-' || code[1] == '.'))
            break;
        head.remove_prefix(std::min(end + (head.substr(end).starts_with("\r\n") ? 2 : 1), head.size()));
    }
    return 0;
}

Outline outline_of(LineReader& lines, const Dialect& dialect) {
    if (!dialect.has_macro_b()) return {};
    return {count_leader(lines.head()), dialect.is_lathe() ? true : lines.search(shows_jump)};
}

}  // namespace arcpost
