#pragma once

#include <map>

#include "postproc/predict/compensation_check.hpp"
#include "postproc/verify/event.hpp"

namespace arcpost {

/// Collects what the target would refuse or run wrongly in one of the two programs.
class TargetWatch {
public:
    struct Entry {
        Refusal refusal;
        SourceLine line;
        bool fails_if_shared = false;
    };

    /// `setup` says how this program is read, and for which target. With `judges_curves`, a curve's fault
    /// counts although both programs have it.
    TargetWatch(Setup setup, const Settings& settings, bool is_converted, bool judges_curves);

    /// A plain straight move needs to be seen only if this is true.
    bool needs(const Step& step) const {
        return step.line.text.size() > setup_.target->syntax.line_limit || watches_compensation_;
    }
    void see(const Step& step);
    void see_macro_language(std::string_view file, std::size_t first_line);
    void see_crowded_call(std::string_view file, std::size_t first_line);

    /// By a key that is equal for a line which the other program has too.
    const std::map<std::uint64_t, Entry>& entries() const { return entries_; }
    /// Stands for the entries that there was no room for.
    std::uint64_t overflow() const { return overflow_; }

private:
    void note_line(const Step& step, const Refusal& refusal, bool fails_if_shared);
    void note(const Step& step, Refusal refusal, std::uint64_t key, bool fails_if_shared = false);

    Setup setup_;
    Settings settings_;
    bool is_converted_;
    bool judges_curves_;
    CompensationCheck compensation_;
    bool watches_compensation_ = false;
    std::map<std::uint64_t, Entry> entries_;
    std::uint64_t overflow_ = 0;
};

}  // namespace arcpost
