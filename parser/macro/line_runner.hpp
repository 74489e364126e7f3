#pragma once

#include "parser/macro/flow_path.hpp"

namespace arcpost {

/// Executes the lines that it is given, and follows where the program ends and where a lathe cycle's profile
/// lies.
class LineRunner {
public:
    /// With `running`, the lines are those of the program's one real run.
    LineRunner(const ReaderConfig& config, bool running) : path(config, running), config_(config) {}

    /// Runs `step.block`, which is parsed already.
    void execute();
    /// Parses `step.line` and runs it.
    void parse_and_execute() {
        path.parse(step);
        execute();
    }

    /// An opening `%` has not met its closing one.
    bool awaits_percent() const { return opened_with_percent_; }

    FlowPath path;
    Step step;
    bool ended = false;
    bool met_optional_line = false;  ///< one that starts with `/`
    bool in_profile = false;         ///< the lines are those of a subroutine that a lathe cycle reads

private:
    void note_end();
    void guard_flow_codes();
    void guard_lathe_profile();

    const ReaderConfig& config_;
    bool opened_with_percent_ = false;
    bool seen_code_ = false;
    std::optional<double> profile_last_line_;  ///< the N number that ends a Fanuc-style lathe profile
};

}  // namespace arcpost
