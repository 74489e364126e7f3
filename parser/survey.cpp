#include "parser/survey.hpp"

#include "parser/step_counter.hpp"

namespace arcpost {
namespace {

/// After this many steps a loop is followed as if its count were unknown, which ends it quickly.
constexpr std::uint64_t exact_steps = 500'000;

class Surveyor {
public:
    Surveyor(Sources& sources, const Reading& reading)
        : sources_(sources), main_(sources.main()), reading_(reading), counter_(reading.limits.steps) {}

    Survey run(const Thread& start) {
        Thread thread = start;
        record(thread, thread.place, 0, true);
        walk(thread);
        drain();
        for (const auto& entry : main_.subroutines) {
            const FlowLine& line = main_.flow[entry.second];
            const auto found = survey_.entries.find(line.next_offset);
            if (found == survey_.entries.end() || !found->second.reached) enter_blind({&main_, &line});
        }
        drain();
        return std::move(survey_);
    }

private:
    void drain() {
        while (!waiting_.empty()) {
            Thread thread = joined_.at(waiting_.extract(waiting_.begin()).value());
            walk(thread);
        }
    }

    void enter_blind(const Sources::Subroutine& subroutine) {
        exact_ = false;
        Thread thread(reading_, false);
        thread.enter_blind(subroutine);
        arrive(thread, subroutine.line->number);
    }

    /// Runs a thread until it ends or has to wait for the others.
    void walk(Thread& thread) {
        const FlowLine* flow_line = nullptr;
        while (thread.place.file != nullptr &&
               thread.place.file->read(thread.place.offset, step_.line, flow_line)) {
            counter_.count(step_.line, thread.place, main_);
            if (counter_.steps() > exact_steps) exact_ = false;
            if (flow_line == nullptr) {
                thread.parse(step_);
                thread.machine.execute(step_);
                if (step_.skipped) continue;
                note_profile(step_.block);
                if (step_.move.kind == Move::Kind::spline) survey_.has_splines = true;
                const bool certain = !step_.block.slashed || reading_.block_delete == BlockDelete::off;
                if (certain && step_.block.find(Effect::program_end) != nullptr) return;
                if (!step_.block.calls_or_returns()) continue;
            }
            if (!turn(thread, flow_line)) return;
        }
    }

    bool turn(Thread& thread, const FlowLine* flow_line) {
        const std::size_t number = step_.line.number;
        const bool slashed = flow_line != nullptr ? flow_line->slashed : step_.block.slashed;
        if (slashed && reading_.block_delete == BlockDelete::unknown) fork(thread, number);

        const auto may_enter = [&](const Sources::Subroutine& subroutine) {
            if (thread.call_depth() < reading_.limits.call_depth &&
                (exact_ || !thread.is_inside(*subroutine.line)))
                return true;
            enter_blind(subroutine);
            return false;
        };
        const Thread::Turn outcome = flow_line != nullptr
                                         ? thread.follow(*flow_line, step_.line, sources_, may_enter)
                                         : thread.follow_subprogram(step_, sources_, may_enter);
        if (outcome.unseen_call == "") {
            for (const auto& entry : main_.subroutines) enter_blind({&main_, &main_.flow[entry.second]});
        }
        if (outcome.restarts) {
            exact_ = false;
            thread.place.offset = 0;
        }
        if (outcome.may_return) {
            Thread returning = thread;
            returning.leave();
            fork(returning, number);
        }
        if (outcome.alternative && outcome.alternative->needs.empty())
            record(thread, outcome.alternative->place, number, false);
        if (outcome.alternative && !outcome.alternative->needs.empty()) {
            Thread other = thread;
            other.place = outcome.alternative->place;
            other.seeking = outcome.alternative->seeking;
            fork(other, number);
        }
        arrive(thread, number);
        return exact_;
    }

    void fork(const Thread& thread, std::size_t line) {
        exact_ = false;
        arrive(thread, line);
    }

    void arrive(const Thread& thread, std::size_t line) {
        if (thread.place.file == nullptr) return;
        if (exact_) return record(thread, thread.place, line, true);
        const auto [entry, added] = joined_.try_emplace(thread.key(), thread);
        if (!added && !entry->second.join(thread, {Hidden::By::flow, line})) return;
        record(entry->second, thread.place, line, true);
        waiting_.insert(entry->first);
    }

    void record(const Thread& thread, Place place, std::size_t line, bool reached) {
        if (place.file != &main_) return;
        const auto found = survey_.entries.find(place.offset);
        if (found == survey_.entries.end() || (reached && !found->second.reached)) {
            survey_.entries[place.offset] = {thread.machine.known_state(), thread.parameters, reached};
        } else if (Survey::Entry& entry = found->second; reached == entry.reached) {
            entry.state.join(thread.machine.known_state(), {Hidden::By::flow, line});
            entry.parameters.globals.join(thread.parameters.globals);
            entry.parameters.locals.join(thread.parameters.locals);
        }
    }

    void note_profile(const Block& block) {
        if (!block.reads_profile()) return;
        const Word* profile = block.find('Q');
        for (const auto& [label, index] : main_.subroutines) {
            if (!profile->known || label == plain_number(profile->value, 0))
                survey_.profiles.insert(&main_.flow[index]);
        }
    }

    Sources& sources_;
    SourceFile& main_;
    const Reading& reading_;
    StepCounter counter_;
    Survey survey_;
    Step step_;
    bool exact_ = true;
    std::map<Thread::Key, Thread> joined_;
    std::set<Thread::Key> waiting_;
};

}  // namespace

Survey survey(const Thread& start, Sources& sources, const Reading& reading) {
    return Surveyor(sources, reading).run(start);
}

}  // namespace arcpost
