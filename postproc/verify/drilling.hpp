#pragma once

#include <map>
#include <optional>
#include <vector>

#include "parser/machine/move.hpp"
#include "parser/machine/reader_config.hpp"
#include "postproc/verify/command.hpp"

namespace arcpost {

/// Follows the words of drilling cycles, which hold from one hole to the next.
class Drilling {
public:
    /// One straight move of a cycle, or its dwell.
    struct Leg {
        Vec3 to;
        bool rapid = true;
        std::optional<Rounded> dwell{};
    };

    explicit Drilling(const ReaderConfig& config) : config_(config) {}

    /// Takes a line that drills, and gives its moves by LinuxCNC's rules. Gives none where the dialect, the
    /// cycle or the height leaves them open: `as_command` then stands for the line.
    std::vector<Leg> follow(const Step& step);
    /// The cycle, with every word in force but the hole's place.
    Command as_command(const Step& step) const;

    /// Another motion mode has come between.
    void end_series() { code_ = unknown_code; }

private:
    std::optional<double> length(char letter, const Step& step) const;
    bool can_measure(const Step& step) const;
    int peck_count(const Step& step) const;
    void drill(const Step& step, Vec3 hole, double bottom, double clear, std::vector<Leg>& legs) const;

    const ReaderConfig& config_;
    Code code_ = unknown_code;
    bool complete_ = false;  ///< the line that began this cycle had its depth and its R
    std::optional<double> series_height_;
    Code series_unit_ = unknown_code;
    std::map<char, Word> held_;
};

}  // namespace arcpost
