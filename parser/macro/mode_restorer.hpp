#pragma once

#include <map>
#include <string>
#include <vector>

#include "parser/syntax/block.hpp"

namespace arcpost {

/// Spells out what LinuxCNC's M72 does, for a flat program.
class ModeRestorer {
public:
    /// Follows a line that has run at that call depth.
    void see(const Block& block, std::size_t depth);

    /// The lines that lead from `now` to what was saved at that depth. The motion mode is not among them.
    std::vector<std::string> lines(const Modes& now, const Modes& saved, std::size_t depth);

private:
    /// What M70 saves beyond the modes.
    struct Tuning {
        std::string blend_words;  ///< the P and Q of G64
        bool feed_override = true;
        bool speed_override = true;
        bool adaptive_feed = false;
        bool feed_hold = true;
    };

    void add_overrides(const Tuning& saved, std::vector<std::string>& lines) const;

    Tuning tuning_;
    std::map<std::size_t, Tuning> saved_;
};

}  // namespace arcpost
