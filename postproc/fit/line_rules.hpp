#pragma once

#include "parser/machine/move.hpp"
#include "postproc/core/options.hpp"

/// What one line means to a fit.
namespace arcpost {

/// Whether a line is a G1 that could be replaced with nothing lost: its path is known and cannot change, and
/// it does nothing else.
bool can_join_chain(const Step& step, const Job& job);

/// What a line that stays does with the G1 that a chain left in force.
enum class ModeUse {
    none,
    resets,       ///< it sets a motion mode of its own, or ends the program
    moves_by_it,  ///< and would do the same with a G1 written in
    unclear
};
ModeUse mode_use_of(const Step& step, const Job& job);

/// Where a motion word would go.
inline std::size_t first_word_of(const Block& block) {
    return block.words[block.words[0].letter == 'N' && block.words.size() > 1 ? 1 : 0].span.begin;
}

/// Seconds at the programmed feed; nothing for a rapid, or where the length or the feed is not known.
std::optional<double> duration_of(const Step& step);

}  // namespace arcpost
