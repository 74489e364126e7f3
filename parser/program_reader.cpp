#include "parser/program_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "parser/block_parser.hpp"

namespace arcpost {
namespace {

using Kind = Block::Kind;

bool calls_or_returns(const Block& block) {
    return block.has('M') &&
           (block.find(Effect::call) != nullptr || block.find(Effect::call_return) != nullptr);
}

bool starts_flow(const Block& block) {
    return block.kind == Kind::flow || block.kind == Kind::label || calls_or_returns(block) ||
           block.polar_row || (block.has('Q') && block.find(Effect::lathe_cycle) != nullptr);
}

}  // namespace

ProgramReader::ProgramReader(LineReader& lines, const Reading& reading, Order order, bool with_points)
    : lines_(lines),
      reading_(reading),
      order_(order),
      flattener_(with_points),
      thread_(reading, order == Order::as_run),
      counter_(reading.limits.steps),
      may_enter_([this](const Sources::Subroutine& subroutine) {
          if (thread_.call_depth() >= reading_.limits.call_depth) {
              throw ProgramError(step_.line, {fmt::format("calls nest deeper than the limit of {}",
                                                          reading_.limits.call_depth),
                                              "if the recursion does end, raise --max-call-depth"});
          }
          called_.insert(subroutine.line);
          return true;
      }) {}

const Step* ProgramReader::next() {
    if (!sources_ && next_streamed()) return &step_;
    if (!sources_) return nullptr;
    return (order_ == Order::as_written ? next_surveyed() : next_run()) ? &step_ : nullptr;
}

bool ProgramReader::next_streamed() {
    if (next_queued()) return true;
    while (lines_.next(step_.line)) {
        if (step_.line.number == 1 && !step_.line.ending.empty()) newline_ = step_.line.ending;
        // A line with a flow code is parsed again from the spool, so its assignments must not count yet.
        const bool may_assign = parse_block(step_.line.text, *reading_.dialect, step_.block) != Parsed::done;
        std::optional<Parameters> before;
        if (may_assign && step_.line.text.find_first_of("MmQq@^") != std::string_view::npos)
            before = thread_.parameters;
        if (may_assign) thread_.parse(step_);
        if (!ended_ && starts_flow(step_.block)) {
            if (before) thread_.parameters = *std::move(before);
            sources_ = std::make_unique<Sources>(lines_, step_.line, reading_);
            thread_.place = {&sources_->main(), 0};
            if (order_ == Order::as_written) survey_ = survey(thread_, *sources_, reading_);
            step_.joins_flow = true;
            return false;
        }
        if (step_.block.kind == Kind::flow || step_.block.kind == Kind::label) {
            thread_.machine.merged_state().hide_everything({Hidden::By::flow, step_.line.number});
            if (order_ == Order::as_run) continue;
        }
        execute();
        if (order_ == Order::as_written || finish_run_line() || next_queued()) return true;
    }
    return false;
}

void ProgramReader::execute() {
    step_.after_end = ended_;
    thread_.machine.execute(step_);
    if (step_.block.kind == Kind::percent || step_.block.has('M')) note_end();
    seen_code_ = seen_code_ || !step_.block.words.empty();
    if (profile_ != nullptr || profile_last_line_ || step_.block.has('Q')) guard_lathe_profile();
}

void ProgramReader::note_end() {
    const Block& block = step_.block;
    if (!reading_.dialect->syntax.stops_at_end) return;
    if (block.kind == Kind::percent) {
        ended_ = ended_ || (opened_with_percent_ && seen_code_);
        opened_with_percent_ = !seen_code_;
    } else if (!block.slashed || reading_.block_delete == BlockDelete::off) {
        ended_ = ended_ || block.find(Effect::program_end) != nullptr;
    }
}

void ProgramReader::guard_lathe_profile() {
    const Block& block = step_.block;
    if (profile_ != nullptr || profile_last_line_) {
        if (profile_last_line_)
            thread_.machine.merged_state().hide(machine_axes, {Hidden::By::command, step_.line.number});
        step_.move.measured = false;
        if (step_.move.is_curve()) {
            step_.fault = Fault{
                "the curve is in the profile of a lathe cycle (G70-G72), which the controller plans its "
                "passes from",
                "", block.margin, true};
        }
        if (block.has('N') && block.find('N')->value == profile_last_line_) profile_last_line_.reset();
    }
    // Fanuc's roughing cycles name the N numbers of a profile that follows them.
    const Word* cycle = block.find(Effect::lathe_cycle);
    const bool roughs =
        (cycle != nullptr && cycle->code() != code(70)) || (step_.move.code == code(73) && !step_.move.modal);
    if (roughs && block.has('P') && block.has('Q')) profile_last_line_ = block.find('Q')->value;
}

void ProgramReader::enter_stretch() {
    const auto entry = survey_.entries.find(thread_.place.offset);
    const bool found = entry != survey_.entries.end();
    dormant_ = !found || !entry->second.reached;
    if (found) {
        thread_.machine.merged_state() = entry->second.state;
        thread_.parameters = entry->second.parameters;
        ended_ = false;
    } else {
        thread_.machine.merged_state().hide_everything({Hidden::By::flow, step_.line.number});
        thread_.parameters = {};
    }
}

bool ProgramReader::next_surveyed() {
    if (step_.joins_flow) enter_stretch();
    SourceFile& main = sources_->main();
    const FlowLine* flow_line = nullptr;
    if (!main.read(thread_.place.offset, step_.line, flow_line)) return false;
    thread_.parse(step_);
    execute();
    step_.joins_flow = flow_line != nullptr || (calls_or_returns(step_.block) && !step_.skipped);
    if (flow_line != nullptr && survey_.profiles.contains(flow_line)) profile_ = flow_line;
    if (flow_line != nullptr && flow_line->header.keyword == Keyword::endsub) profile_ = nullptr;
    // A branch that is not taken often guards against just such a value.
    if (dormant_ && step_.block.kind == Kind::unreadable) {
        step_.fault.reset();
        thread_.machine.merged_state().hide_everything({Hidden::By::parameter, step_.line.number});
    }
    if (calls_or_returns(step_.block) && step_.move.is_curve() && !step_.fault) {
        step_.fault = Fault{"the curve shares its line with M98 or M99", "put them on separate lines",
                            step_.block.margin, true};
    }
    return true;
}

void ProgramReader::queue_restore(const Modes& saved) {
    for (std::string& line : thread_.machine.known_state().modes.lines_to_restore(saved))
        queued_.push_back(std::move(line));
}

/// Whether the next line that does anything is sure to leave the drilling cycle.
bool ProgramReader::cycle_ends_next() {
    Line line;
    Block block;
    const FlowLine* flow_line = nullptr;
    for (std::uint64_t offset = thread_.place.offset; thread_.place.file->read(offset, line, flow_line);) {
        if (parse_block(line.text, *reading_.dialect, block) != Parsed::done || block.slashed) return false;
        if (const Word* motion = block.find(Effect::motion)) return !is_drilling(motion->code());
        if (block.has_any("XYZR") || calls_or_returns(block)) return false;
        if (block.find(Effect::program_end) != nullptr) break;
    }
    return true;
}

void ProgramReader::queue_hole() {
    --row_.holes_left;
    // On each line of a cycle that began below R, LinuxCNC rises to R again; L does so once. A new cycle from
    // R avoids those empty rapids, but later lines of the old one would then count from the wrong height.
    std::string from_retract = std::exchange(row_.step_from_retract, {});
    if (!from_retract.empty() && cycle_ends_next()) {
        queued_.emplace_back("G80");
        queued_.push_back(std::move(from_retract));
    } else {
        queued_.push_back(row_.step);
    }
    step_.line.text = row_.step;
    counter_.count(step_.line, {}, sources_->main());
}

bool ProgramReader::next_queued() {
    if (queued_.empty() && row_.holes_left > 0) queue_hole();
    if (queued_.empty()) return false;
    queued_line_ = std::move(queued_.front());
    queued_.pop_front();
    step_.line.text = queued_line_;
    step_.line.ending = newline_;
    thread_.parse(step_);
    execute();
    return finish_run_line();
}

/// Returns whether anything of the line is left to hand on.
bool ProgramReader::finish_run_line() {
    const Block& block = step_.block;
    if (block.kind != Kind::words || step_.skipped) return true;
    if (!needs_flattening(block, step_.line.text)) {
        flattener_.pass(step_);
        return true;
    }
    if (block.polar_row && !step_.after_end) {
        if (block.find(Effect::stop) != nullptr || block.find(Effect::program_end) != nullptr ||
            calls_or_returns(block)) {
            throw ProgramError(step_.line,
                               {"a repeated polar step cannot be made flat with a stop or a call on its line",
                                "give the M code a line of its own"});
        }
        row_ = *block.polar_row;
    }
    if (block.find(Effect::restore_modes) != nullptr && !reading_.dialect->syntax.commands &&
        !step_.after_end) {
        const std::optional<Modes> saved = thread_.machine.known_state().saved_modes;
        if (!saved)
            throw ProgramError(step_.line,
                               {"M72 has nothing to restore: no M70 came before it at this call level"});
        if (block.slashed || block.words.size() > (block.has('N') ? 2 : 1)) {
            throw ProgramError(step_.line, {"M72 cannot be made flat with other words or '/' on its line",
                                            "give it a line of its own"});
        }
        queue_restore(*saved);
    }
    if (reading_.dialect->syntax.commands) return true;
    const bool is_macro = block.has_computed_words() || !block.assignments.empty() || block.has('M');
    if (first_macro_line_ == 0 && is_macro) first_macro_line_ = step_.line.number;
    if (step_.line.ending.empty() && !queued_.empty()) step_.line.ending = newline_;
    return flattener_.flatten(step_, thread_.scope());
}

/// Returns whether the line stands for something unseen, and so must be handed on as it is.
bool ProgramReader::take_turn(const Thread::Turn& turn) {
    if (turn.alternative && !turn.alternative->needs.empty()) {
        throw ProgramError(step_.line, {fmt::format("the flow depends on {}, which only the machine knows",
                                                    turn.alternative->needs),
                                        "supply it with --set NAME=VALUE"});
    }
    if (turn.restarts) {
        throw ProgramError(step_.line, {"M99 outside a subprogram runs the program again without end",
                                        "end the program with M2 or M30"});
    }
    if (turn.restore) queue_restore(*turn.restore);
    if (!turn.unseen_call) return false;
    step_.block.kind = Kind::flow;
    step_.block.name = *turn.unseen_call;
    step_.block.missing = turn.unseen_arguments;
    return true;
}

bool ProgramReader::next_run() {
    const FlowLine* flow_line = nullptr;
    while (!next_queued()) {
        if (ended_) return next_after_run();
        if (thread_.place.file == nullptr ||
            !thread_.place.file->read(thread_.place.offset, step_.line, flow_line))
            return false;
        counter_.count(step_.line, thread_.place, sources_->main());
        if (step_.line.ending.empty() || thread_.place.file != &sources_->main())
            step_.line.ending = newline_;
        if (flow_line != nullptr) {
            const bool is_label = flow_line->header.keyword == Keyword::none;
            if (first_macro_line_ == 0 && !is_label) first_macro_line_ = step_.line.number;
            const Thread::Turn turn = thread_.follow(*flow_line, step_.line, *sources_, may_enter_);
            if (is_label) called_.insert(flow_line);
            if (is_label || turn.unseen_call) {
                thread_.parse(step_);
                execute();
            }
            if (take_turn(turn) || is_label) return true;
            continue;
        }
        thread_.parse(step_);
        execute();
        if (calls_or_returns(step_.block) && !step_.skipped &&
            take_turn(thread_.follow_subprogram(step_, *sources_, may_enter_)))
            return true;
        if (finish_run_line()) return true;
    }
    return true;
}

/// Past the program's end, only the `%` that closes an opening one is left.
bool ProgramReader::next_after_run() {
    if (!opened_with_percent_) return false;
    step_.line.text = "%";
    step_.line.ending = newline_;
    thread_.parse(step_);
    execute();
    return true;
}

std::map<std::string, std::size_t> ProgramReader::idle_subroutines() {
    std::map<std::string, std::size_t> idle;
    if (!sources_) return idle;
    SourceFile& main = sources_->main();
    for (const auto& [label, index] : main.subroutines) {
        if (!called_.contains(&main.flow[index])) idle[label] = main.digest(main.flow[index]);
    }
    return idle;
}

}  // namespace arcpost
