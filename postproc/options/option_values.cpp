#include "postproc/options/option_values.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/trim.hpp>

#include "postproc/options/value_syntax.hpp"

namespace arcpost {

namespace {

bool is_on(const std::string& value, const std::string& what) {
    constexpr auto truths = std::to_array<std::pair<std::string_view, bool>>({{"true", true},
                                                                              {"yes", true},
                                                                              {"on", true},
                                                                              {"1", true},
                                                                              {"", true},
                                                                              {"false", false},
                                                                              {"no", false},
                                                                              {"off", false},
                                                                              {"0", false}});
    return choose(truths, value, what);
}

std::string unquoted(const std::string& value) {
    const bool quoted =
        value.size() >= 2 && (value.front() == '"' || value.front() == '\'') && value.back() == value.front();
    return quoted ? value.substr(1, value.size() - 2) : value;
}

}  // namespace

std::vector<std::pair<std::string, std::string>> read_profile(std::istream& profile,
                                                              const std::string& file) {
    using boost::algorithm::trim_copy;
    std::vector<std::pair<std::string, std::string>> entries;
    try {
        LineReader lines(profile, file);
        std::string section;
        for (Line line; lines.next(line);) {
            const std::string text = trim_copy(std::string(line.text.substr(0, line.text.find('#'))));
            const std::size_t equals = text.find('=');
            if (text.starts_with('[') && text.ends_with(']')) {
                section = text.substr(1, text.size() - 2) + ".";
            } else if (equals != std::string::npos) {
                entries.emplace_back(section + trim_copy(text.substr(0, equals)),
                                     unquoted(trim_copy(text.substr(equals + 1))));
            } else if (!text.empty()) {
                throw UsageError(
                    fmt::format("{}:{}: \"{}\" is not NAME = VALUE", file, line.number, printable(text)));
            }
        }
    } catch (const ProgramError& error) {
        throw UsageError(fmt::format("{}: {}", file, error.what()));
    }
    for (const auto& [name, value] : entries) {
        if (find_option(name, ~unsigned{bezier_bit}) == nullptr || name == "config" || name == "help")
            throw UsageError(
                fmt::format("{}: \"{}\" is not an option that a profile can hold", file, printable(name)));
    }
    return entries;
}

void OptionValues::add(const std::string& name, const std::string& value) {
    const OptionSpec* option = find_option(name, command_->bit);
    if (option == nullptr)
        throw UsageError(fmt::format("{} has no option --{}", command_->name, printable(name)));
    if (option->value.empty() && !is_on(value, "--" + name)) {
        switched_off_.insert(name);
        return;
    }
    if (has(name) && option->repeats == OptionSpec::Repeats::no && !option->value.empty() &&
        get(name) != value)
        throw UsageError(fmt::format("--{} is given twice", name));
    values_[name].push_back(value);
}

void OptionValues::add_profile(std::istream& profile, const std::string& file) {
    using Repeats = OptionSpec::Repeats;
    const auto given = values_;
    const bool names_output = has("output") || has("in-place") || has("output-dir");
    for (const auto& [name, value] : read_profile(profile, file)) {
        // One profile serves every command, and each takes what it knows.
        const OptionSpec* option = find_option(name, command_->bit);
        const bool is_output = name == "output" || name == "in-place" || name == "output-dir" ||
                               (name == "backup" && !given.contains("in-place"));
        if (option == nullptr || switched_off_.contains(name) || (is_output && names_output) ||
            (given.contains(name) && option->repeats <= Repeats::replacing_profile))
            continue;
        if (option->value.empty() && !is_on(value, fmt::format("{}: {}", file, name))) continue;
        // Of two values for one parameter the later counts, and of two folders the earlier.
        std::vector<std::string>& values = values_[name];
        values.insert(option->repeats == Repeats::after_profile ? values.begin() : values.end(), value);
    }
}

std::optional<std::string> OptionValues::get(const std::string& name) const {
    return has(name) ? std::optional(values_.at(name).back()) : std::nullopt;
}

std::vector<std::string> OptionValues::all(const std::string& name) const {
    return has(name) ? values_.at(name) : std::vector<std::string>{};
}

ConvertOptions OptionValues::settings(ConvertOptions defaults) const {
    for (const OptionSpec& option : option_table()) {
        const std::string name(option.name);
        if (option.apply == nullptr || !option.serves(*command_) || !has(name)) continue;
        for (const std::string& text :
             option.repeats == OptionSpec::Repeats::no ? std::vector{*get(name)} : all(name)) {
            option.apply({"--" + name, text}, defaults);
            defaults.as_given.emplace_back(name, option.value.empty() ? std::nullopt : std::optional(text));
        }
    }
    defaults.validate();
    if (const Dialect* target = defaults.target != nullptr ? defaults.target : defaults.dialect)
        defaults.form_for(*target);
    return defaults;
}

}  // namespace arcpost
