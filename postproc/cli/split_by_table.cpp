#include <fmt/format.h>

#include <algorithm>

#include "postproc/cli/splitting.hpp"

namespace arcpost::cli {
namespace {

class Splitter {
public:
    Splitter(const CommandSpec& command, const std::vector<std::string>& words)
        : command_(command), words_(words) {}

    std::vector<Given> split() {
        for (bool options_ended = false; next_ < words_.size();) {
            const std::string& word = words_[next_++];
            if (options_ended || word.size() < 2 || word[0] != '-') {
                found_.push_back({"", word});
            } else if (word == "--") {
                options_ended = true;
            } else if (word[1] == '-') {
                take_long(word);
            } else {
                take_letters(word);
            }
        }
        return std::move(found_);
    }

private:
    const OptionSpec* with_letter(char letter) const {
        const auto found = std::ranges::find_if(option_table(), [&](const OptionSpec& option) {
            return option.letter == letter && option.serves(command_);
        });
        return found == option_table().end() ? nullptr : &*found;
    }

    void take_long(const std::string& word) {
        const std::size_t equals = std::min(word.find('='), word.size());
        const OptionSpec* option = find_option(word.substr(2, equals - 2), command_.bit);
        if (option == nullptr) throw UsageError(fmt::format("unrecognised option '{}'", word));
        if (equals < word.size() && option->value.empty())
            throw UsageError(fmt::format("option '--{}' does not take any arguments", option->name));
        if (equals + 1 == word.size())
            throw UsageError(
                fmt::format("the argument for option '--{}' should follow immediately after the equal sign",
                            option->name));
        take(*option, word.substr(std::min(equals + 1, word.size())));
    }

    void take_letters(const std::string& word) {
        for (std::size_t at = 1; at < word.size(); ++at) {
            const OptionSpec* option = with_letter(word[at]);
            if (option == nullptr) throw UsageError(fmt::format("unrecognised option '{}'", word));
            take(*option, option->value.empty() ? "" : word.substr(at + 1));
            if (!option->value.empty()) return;
        }
    }

    /// A value may start with a dash, as a negative number does, unless it is an option's letter.
    void take(const OptionSpec& option, std::string value) {
        if (!option.value.empty() && value.empty()) {
            if (next_ == words_.size() || (words_[next_].size() == 2 && words_[next_][0] == '-' &&
                                           with_letter(words_[next_][1]) != nullptr))
                throw UsageError(
                    fmt::format("the required argument for option '--{}' is missing", option.name));
            value = words_[next_++];
        }
        found_.push_back({std::string(option.name), std::move(value)});
    }

    const CommandSpec& command_;
    const std::vector<std::string>& words_;
    std::size_t next_ = 0;
    std::vector<Given> found_;
};

}  // namespace

std::vector<Given> split_by_table(const CommandSpec& command, const std::vector<std::string>& words) {
    return Splitter(command, words).split();
}

}  // namespace arcpost::cli
