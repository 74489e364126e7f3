// The part of LineActions for lines that are one command: a printer's, a macro, or text.

#include <algorithm>

#include "parser/machine/named_commands.hpp"
#include "parser/syntax/block_parser.hpp"
#include "postproc/verify/line_actions.hpp"
#include "postproc/verify/spelling.hpp"

namespace arcpost {
namespace {

using RestsOn = Event::RestsOn;
using As = Argument::Kind;

bool is_printer_setting(const std::string& name, const Switch& /*value*/) { return name.starts_with('M'); }

}  // namespace

/// One code with its arguments. Where a line may hold several commands, those were read as words.
bool LineActions::is_printer_command(const Step& step) const {
    const Block& block = step.block;
    if (block.kind != Block::Kind::words || block.words.empty()) return false;
    const Word& head = block.head();
    if (block.has_free_text) return head.meaning != nullptr && !head.is(Effect::motion);
    return dialect_.is_printer() && head.letter == 'M' && !block.has_checksum &&
           code_of(step).find('(') == npos && std::ranges::none_of(block.words, [&](const Word& word) {
               return word.meaning != nullptr && &word != &head;
           });
}

void LineActions::add_whole_line(const Step& step) {
    const Block& block = step.block;
    const std::string_view text = code_of(step);
    const bool is_skipped = block.slashed && !dialect_.family->has_block_delete;
    if (is_skipped || (block.doubt && block.kind == Block::Kind::words)) {
        sink_.push_action(step.line, {one_spelling(text) + " (in doubt)"});
        return sink_.forget_switches(is_printer_setting);
    }
    if (is_printer_command(step)) {
        const std::size_t used = static_cast<std::size_t>(text.data() - step.line.text.data());
        return add_printer_command(step, text.substr(std::min(block.head().span.end - used, text.size())));
    }
    Command command{one_spelling(text)};
    if (block.kind == Block::Kind::command &&
        !(dialect_.family->has_macros_by_name && is_harmless_command(block.command)))
        return add_call(
            step, std::move(command),
            command_may_read_parameters(step) ? program_.global_parameters() : std::vector<NamedValue>{});
    sink_.push_action(step.line, std::move(command));
    sink_.forget_switches(is_printer_setting);
}

void LineActions::add_printer_command(const Step& step, std::string_view arguments) {
    const Word& head = step.block.head();
    const Code number = head.letter == 'M' ? head.code() : unknown_code;
    // Progress, for the display.
    if (number == code(73) && dialect_.is_printer()) return;
    Block words;
    const bool is_text = head.is(Effect::free_text) || !dialect_.is_printer();
    const bool numeric =
        !is_text && parse_block(arguments, linuxcnc_dialect(), words) == Parsed::done &&
        words.kind == Block::Kind::words && words.comments.empty() && !words.has_any("GM") &&
        std::ranges::all_of(words.words, [&](const Word& word) {
            return word.compact && (dialect_.syntax.lower_case || arguments[word.span.begin] == word.letter);
        });
    Command command{name_of(head)};
    if (!numeric) {
        const std::size_t begin = std::min(arguments.find_first_not_of(" \t"), arguments.size());
        command.name +=
            " " + (is_text
                       ? std::string(arguments.substr(begin, arguments.find_last_not_of(" \t") + 1 - begin))
                       : one_spelling(arguments));
        words.clear();
    }
    const bool sets_spindle = numeric && head.meaning->group == Group::spindle;
    for (const Word& word : words.words) {
        if (word.letter == 'S' && sets_spindle) {
            sink_.speed = written_speed_ = Rounded::of(word);
        } else {
            command.add({std::string(1, word.letter), Rounded::of(word), As::number});
        }
    }
    if (numeric && command.arguments.empty() && (head.is(Effect::mode) || set_switches(step, head, command)))
        return;

    const bool fan = number == code(106) || number == code(107);
    const bool level =
        number == code(104) || number == code(140) || number == code(220) || number == code(221);
    const std::size_t understood =
        (words.has('S') && number != code(107) ? 1U : 0U) + (fan && words.has('P') ? 1U : 0U);
    const Code which = words.has('P') ? words.find('P')->code() : 0;
    if (numeric && understood == words.words.size() &&
        ((fan && which >= 0 && which < code(32)) || (level && words.has('S')))) {
        const Rounded value =
            words.has('S') ? Rounded::of(*words.find('S')) : Rounded{number == code(106) ? 255.0 : 0.0};
        const std::string name = fan ? "M106" + (which > 0 ? " " + spell('P', which) : "") : name_of(head);
        return sink_.set_switch(name, {name, {{"S", value, As::number}}}, fan && value.value == 0, step.line);
    }
    if (head.is(Effect::hide_all) && number == code(98)) return add_call(step, std::move(command), {});
    const bool shows = number == code(117) || number == code(118);
    sink_.push_action(step.line, std::move(command), shows ? RestsOn::nothing : RestsOn::everything);
    // M109, M190 and their like set what M104 and M140 set.
    if (!shows && !is(head, 'G', code(4))) sink_.forget_switches(is_printer_setting);
}

}  // namespace arcpost
