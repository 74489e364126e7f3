#include "parser/syntax/words.hpp"

#include <algorithm>

namespace arcpost {
namespace {

/// Codes with the same key may not share a line; -1 is none.
int modal_key(const Word& word) {
    if (word.is(Effect::coolant_off) || word.meaning->group == Group::mist ||
        word.meaning->group == Group::flood)
        return -2;
    if (word.is(Effect::stop) || word.is(Effect::program_end)) return -3;
    if (word.is(Effect::compensation)) return static_cast<int>(Group::compensation);
    if (word.is(Effect::work_system)) return static_cast<int>(Group::work_system);
    if (word.is(Effect::tool_offset)) return static_cast<int>(Group::tool_offset);
    return word.meaning->group == Group::count ? -1 : static_cast<int>(word.meaning->group);
}

}  // namespace

bool share_modal_group(const Word& a, const Word& b) {
    return a.meaning != nullptr && b.meaning != nullptr && modal_key(a) != -1 && modal_key(a) == modal_key(b);
}

const Word* Words::find(Effect effect) const {
    for (const Word& word : codes()) {
        if (word.is(effect)) return &word;
    }
    return nullptr;
}

bool Words::is_argument(char letter) const {
    return std::ranges::any_of(codes(), [&](const Word& word) {
        return word.meaning != nullptr && word.meaning->takes.find(letter) != std::string_view::npos;
    });
}

bool Words::has_command_with_arguments(const Dialect& dialect) const {
    const bool s_may_be_argument = has('S') && dialect.family->codes_take_arguments;
    return has('T') || std::ranges::any_of(codes(), [&](const Word& word) {
               if (word.meaning == nullptr || word.is(Effect::motion) || word.is(Effect::mode)) return false;
               return (!word.is(Effect::setting) && !word.is(Effect::coolant_off)) ||
                      (s_may_be_argument && word.meaning->group != Group::spindle);
           });
}

bool Words::has_m_after_motion() const {
    const Word* motion = find(Effect::motion);
    return std::ranges::any_of(codes(), [&](const Word& word) {
        return word.letter == 'M' && (motion == nullptr || &word > motion);
    });
}

bool Words::dwells() const {
    return std::ranges::any_of(codes(),
                               [](const Word& word) { return word.letter == 'G' && word.code() == code(4); });
}

}  // namespace arcpost
