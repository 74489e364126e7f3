#pragma once

#include <deque>
#include <memory>

#include "parser/flat_line.hpp"
#include "parser/line_reader.hpp"
#include "parser/survey.hpp"

namespace arcpost {

/// A program as a stream of interpreted lines. Every command reads through this.
/// A plain program streams; from its first O-word or subprogram code on, the rest is spooled.
class ProgramReader {
public:
    enum class Order {
        as_written,  ///< each line once, knowing what holds on every run of it
        as_run       ///< the lines that run, in that order, made flat
    };

    /// `lines` and `reading` must outlive it. `with_points` gives every computed length a decimal point.
    ProgramReader(LineReader& lines, const Reading& reading, Order order, bool with_points = false);

    /// The next line, valid until the next call; null at the end. Throws ProgramError and IoError.
    const Step* next();

    /// As run: the subroutines of the main file that were never called, with a hash of each one's code.
    std::map<std::string, std::size_t> idle_subroutines();

    /// As run: the first line with a parameter, an expression or a jump; 0 if there is none.
    std::size_t first_macro_line() const { return first_macro_line_; }

    /// As written: whether a spline runs anywhere in or after the first O-word block.
    bool has_splines_in_flow() const { return survey_.has_splines; }

private:
    bool next_streamed();
    bool next_surveyed();
    bool next_run();
    bool next_queued();
    void queue_hole();
    bool cycle_ends_next();
    bool next_after_run();
    void execute();
    void note_end();
    void guard_lathe_profile();
    bool finish_run_line();
    bool take_turn(const Thread::Turn& turn);
    void queue_restore(const Modes& saved);
    void enter_stretch();

    LineReader& lines_;
    const Reading& reading_;
    Order order_;
    Flattener flattener_;
    Thread thread_;
    Step step_;
    std::unique_ptr<Sources> sources_;
    bool ended_ = false;
    bool opened_with_percent_ = false;
    bool seen_code_ = false;
    std::optional<double> profile_last_line_;  ///< the N number that ends a Fanuc-style lathe profile

    Survey survey_;
    const FlowLine* profile_ = nullptr;
    bool dormant_ = false;

    StepCounter counter_;
    Thread::CallFilter may_enter_;
    std::set<const FlowLine*> called_;
    std::deque<std::string> queued_;  ///< lines that the last one stands for
    PolarRow row_;
    std::size_t first_macro_line_ = 0;
    std::string queued_line_;
    std::string newline_ = "\n";
};

}  // namespace arcpost
