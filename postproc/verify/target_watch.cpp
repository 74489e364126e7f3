#include "postproc/verify/target_watch.hpp"

#include "parser/text/digest.hpp"
#include "postproc/predict/code_prediction.hpp"
#include "postproc/predict/prediction.hpp"

namespace arcpost {

namespace {

constexpr std::size_t most_entries = 5000;

// For faults that a program shares by having them anywhere.
constexpr std::uint64_t gouge_key = 1;
constexpr std::uint64_t macro_key = 2;
constexpr std::uint64_t crowded_call_key = 3;
constexpr std::uint64_t slash_key = 4;

/// The same for lines that differ only in spelling, number, comments and a motion word that is in force
/// anyway.
std::uint64_t key_of(const Step& step, bool with_centre_mode) {
    const Block& block = step.block;
    Digest key;
    key.add(block.command).add(static_cast<int>(block.kind));
    const bool runs_by_mode = step.move.kind != Move::Kind::none && !block.doubt;
    if (runs_by_mode) key.add(step.move.code);
    for (const Word& word : block.words) {
        const bool centre_mode = word.meaning != nullptr && word.meaning->group == Group::centres;
        if (word.letter == 'N' || (runs_by_mode && word.meaning == &motion_meaning) ||
            (centre_mode && !with_centre_mode))
            continue;
        key.add(word.address());
        key.add(std::round(rounded_computed(word.value) * 1e6));
    }
    return key.value();
}

}  // namespace

TargetWatch::TargetWatch(Setup setup, const Settings& settings, bool is_converted, bool judges_curves)
    : setup_(std::move(setup)),
      is_converted_(is_converted),
      judges_curves_(judges_curves),
      compensation_(setup_) {
    setup_.author = setup_.target;
    settings_.tolerance = settings.tolerance;
    // The path of a G5 is measured as the firmware cuts it.
    settings_.ideal_curves = true;
}

void TargetWatch::note(const Step& step, Refusal refusal, std::uint64_t key, bool fails_if_shared) {
    if (entries_.contains(key)) return;
    if (entries_.size() < most_entries) {
        entries_.emplace(key, Entry{std::move(refusal), SourceLine::of(step.line), fails_if_shared});
    } else {
        overflow_ += key + static_cast<std::size_t>(fails_if_shared);
    }
}

/// Mending arcs edits G90.1 and G91.1, and the line's other faults are still the original's.
void TargetWatch::note_line(const Step& step, const Refusal& refusal, bool fails_if_shared) {
    const bool is_the_fault = is_converted_ && predict_fatal_line(step, setup_);
    note(step, refusal, key_of(step, is_the_fault), fails_if_shared);
    if (!is_converted_) note(step, refusal, key_of(step, true), fails_if_shared);
}

void TargetWatch::see(const Step& step) {
    if (watches_compensation_ || step.modes.compensating()) {
        if (auto gouge = compensation_.follow(step)) note(step, *std::move(gouge), gouge_key);
        // Until the first move after G40 has been seen.
        watches_compensation_ = step.modes.compensating() || step.move.kind == Move::Kind::none;
    }
    const std::optional<Refusal> slash = predict_slash(step, *setup_.target);
    if (slash) note(step, *slash, slash_key);
    const bool curve = step.move.is_curve();
    if (curve && judges_curves_ && !is_converted_ && is_plain_move(step)) return;
    std::optional<Refusal> found =
        curve ? predict_curve(step, setup_, settings_) : predict_fatal_line(step, setup_);
    if (!found && !curve) found = predict_spelling(step, setup_);
    if (!found && curve) {
        for (Refusal& refusal : predict_refusals_beside_curve(step, setup_)) {
            // The comparison of feeds has the last word where the controller is not sure.
            if (!found && (judges_curves_ || refusal.grbl_error != grbl_error::no_feed))
                found = std::move(refusal);
        }
    }
    if (found) return note_line(step, *found, curve && judges_curves_);
    if (is_plain_move(step)) return;
    const std::vector<Refusal> refusals = predict_codes(step, setup_);
    if (!setup_.target->has_known_refusals() && !setup_.target->family->skips_what_it_cannot_read) {
        // Whether the line would be refused is not known, and a curve's other codes move to lines of their
        // own.
        for (const Refusal& refusal : refusals) note(step, refusal, Digest().add(refusal.message).value());
    } else if (refusals.size() > (slash ? 1 : 0)) {
        note_line(step, refusals.front(), false);
    }
}

void TargetWatch::see_macro_language(std::string_view file, std::size_t first_line) {
    const Dialect& target = *setup_.target;
    if (first_line == 0 || target.syntax.macros != Syntax::Macros::none) return;
    entries_.emplace(macro_key, Entry{refusal(target, "has no parameters, expressions or subroutines"),
                                      {std::string(file), first_line, {}}});
}

void TargetWatch::see_crowded_call(std::string_view file, std::size_t first_line) {
    if (first_line == 0 || !setup_.target->is_linuxcnc()) return;
    entries_.emplace(crowded_call_key,
                     Entry{refusal(*setup_.target, "refuses or skips other words beside M98 and M99"),
                           {std::string(file), first_line, {}}});
}

}  // namespace arcpost
