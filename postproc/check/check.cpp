#include "postproc/check/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "parser/motion.hpp"
#include "parser/program_reader.hpp"
#include "postproc/predict/arc_prediction.hpp"
#include "postproc/predict/prediction.hpp"

namespace arcpost {
namespace {

void widen(Range& range, double value) { range = {std::min(range.low, value), std::max(range.high, value)}; }

std::string shell_word(const std::string& text) {
    const auto plain = [](char c) {
        return is_letter(c) || is_digit(c) || std::string_view("_-./+").find(c) != std::string_view::npos;
    };
    if (std::ranges::all_of(text, plain)) return text;
    std::string quoted = "'";
    for (const char c : text) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
    return quoted + "'";
}

class Checker {
public:
    Checker(const Settings& settings, CheckResult& result)
        : settings_(settings), result_(result), setup_(result.setup), target_(*setup_.target) {}

    void check(const Step& step) {
        if (step.skipped) return;
        take_stock(step);
        if (step.move.is_curve()) return check_curve(step);
        if (step.fault) return report(step, *step.fault, Severity::error);
        if (const auto fatal = predict_fatal_line(step, setup_)) {
            const bool too_long = fatal->grbl_error == grbl_error::line_too_long;
            return report(step, *fatal, too_long ? "shorten the line, or split it" : mending("arcs"),
                          Severity::error);
        }
        if (const auto spelling = predict_spelling(step, setup_)) {
            warn_once(step, *spelling,
                      "post the program for this controller; later lines like it are not listed");
        }
        if (step.block.kind == Block::Kind::flow) {
            report(step,
                   Fault{"the subroutine was not found, so it is not checked",
                         "give its folder with --subroutine-path"},
                   Severity::warning);
        }
    }

    void check_language(std::size_t first_macro_line) {
        if (first_macro_line == 0 || target_.syntax.macros != Syntax::Macros::none) return;
        result_.diagnostics.add(
            diagnose(Line::in(result_.file, first_macro_line),
                     {fmt::format("{} has no parameters, expressions or subroutines", target_.title),
                      mending("arcs", " --expand")}));
    }

private:
    std::string mending(std::string_view to, std::string_view extra = {}) const {
        std::string options(extra);
        if (settings_.dialect != nullptr && setup_.crosses_dialects())
            options += fmt::format(" --dialect {}", setup_.dialect().name);
        if (settings_.tolerance != Settings{}.tolerance)
            options += " --tolerance " + plain_number(settings_.tolerance, 9);
        if (setup_.reading.absolute_centres) options += " --absolute-centers";
        return fmt::format("mend it with: arcpost convert --to {} --target {}{} {} -o mended.nc", to,
                           target_.name, options, shell_word(result_.file));
    }

    void report(const Step& step, const Fault& fault, Severity severity, std::string code = {}) {
        // A line in a loop is listed once.
        if (reported_.size() < 2 * CheckResult::listed) {
            if (!reported_.emplace(step.line.file.data(), step.line.number, severity).second) return;
        }
        Diagnostic diagnostic = diagnose(step.line, fault, severity);
        diagnostic.code = std::move(code);
        result_.diagnostics.add(std::move(diagnostic));
    }

    void report(const Step& step, const Refusal& refusal, std::string hint, Severity severity) {
        report(step, {refusal.message, std::move(hint), step.block.margin}, severity,
               refusal.code_for(target_));
    }

    void warn_once(const Step& step, const Refusal& refusal, std::string hint) {
        if (warned_.insert(refusal.message).second) report(step, refusal, std::move(hint), Severity::warning);
    }

    void check_curve(const Step& step) {
        if (const auto refusal = predict_curve(step, setup_, settings_)) {
            const std::size_t option =
                step.fault ? step.fault->hint.find("--radius-tolerance") : std::string::npos;
            if (option != std::string::npos)
                return report(step, *refusal, mending("arcs", " " + step.fault->hint.substr(option)),
                              Severity::error);
            return report(step, *refusal, step.fault ? step.fault->hint : mending("arcs"), Severity::error);
        }
        if (step.fault && !step.fault->curve_only) return report(step, *step.fault, Severity::error);
        if (step.fault) {
            ++result_.inventory.unchecked_curves;
            return report(step, {"not checked: " + step.fault->message, step.fault->hint, step.fault->offset},
                          Severity::warning);
        }
        if (step.warning) report(step, *step.warning, Severity::warning);
        if (const auto* arc = std::get_if<Arc>(&step.move.curve)) {
            const double error = firmware_chord_error(*arc, target_, step.modes.feed);
            if (error <= settings_.tolerance) return;
            report(step,
                   {fmt::format("{}'s default chords lie {} mm off this arc of radius {} mm and length {} mm",
                                target_.title, plain_number(error, 4), plain_number(arc->start_radius, 4),
                                plain_number(arc->length(), 4))},
                   mending("lines"), Severity::warning);
        } else if (target_.splines.support == SplineRules::Support::build_option) {
            report(step,
                   {fmt::format(
                       "{} runs G5 only if built with BEZIER_CURVE_SUPPORT; a stock build skips the move",
                       target_.title)},
                   mending("arcs"), Severity::error);
        }
    }

    void take_stock(const Step& step) {
        const Move& move = step.move;
        Inventory& inventory = result_.inventory;
        switch (move.kind) {
            case Move::Kind::none: return;
            case Move::Kind::rapid: ++inventory.rapids; break;
            case Move::Kind::line: ++inventory.lines; break;
            case Move::Kind::arc: ++inventory.arcs; break;
            case Move::Kind::spline: ++inventory.splines; break;
            case Move::Kind::other: ++inventory.other_moves; break;
        }
        const auto reach = [&](Vec3 point, AxisSet known) {
            for (std::size_t axis = 0; axis < 3; ++axis) {
                if (contains(known, axis)) widen(inventory.extents[axis], point[axis]);
            }
        };
        reach(xyz(move.end), move.known_end | (is_drilling(move.code) && !step.modes.incremental() &&
                                                       step.block.missing.empty()
                                                   ? move.named
                                                   : 0));
        if (!move.is_curve() || !move.measured) return;
        reach(xyz(move.start), move.known_start);
        if (const auto* arc = std::get_if<Arc>(&move.curve)) {
            widen(inventory.radii, arc->start_radius);
            if (arc->rise != 0) ++inventory.helices;
            for (const double u : arc->quadrant_crossings()) reach(arc->at(u), move.known_start);
        } else {
            for (const Vec3 corner : bounding_box(std::get<Cubic>(move.curve)))
                reach(corner, move.known_start);
        }
    }

    const Settings& settings_;
    CheckResult& result_;
    const Setup& setup_;
    const Dialect& target_;
    std::set<std::tuple<const char*, std::size_t, Severity>> reported_;
    std::set<std::string> warned_;
};

}  // namespace

CheckResult check_program(const Input& input, const Settings& settings) {
    CheckResult result;
    result.file = input.name;
    try {
        LineReader lines(input.stream, input.name);
        result.setup = set_up(lines, settings);
        ProgramReader program(lines, result.setup.reading, ProgramReader::Order::as_run);
        Checker checker(settings, result);
        for (const Step* step = program.next(); step != nullptr && !step->after_end; step = program.next())
            checker.check(*step);
        checker.check_language(program.expansion().first_macro_line());
    } catch (const ProgramError& error) {
        result.diagnostics.add(error.diagnostic);
    }
    return result;
}

}  // namespace arcpost
