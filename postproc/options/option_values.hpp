#pragma once

#include <istream>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "postproc/options/option_table.hpp"

namespace arcpost {

/// The NAME = VALUE lines of a profile, whatever its encoding and line ends. `file` is for messages. Throws
/// UsageError.
std::vector<std::pair<std::string, std::string>> read_profile(std::istream& profile, const std::string& file);

/// One command's options as names and text, wherever they came from. Every failure throws UsageError.
class OptionValues {
public:
    explicit OptionValues(const CommandSpec& command) : command_(&command) {}

    /// A switch takes an empty value, or a word such as true or false.
    void add(const std::string& name, const std::string& value);
    /// Fills in what has not been added so far. `file` is for messages.
    void add_profile(std::istream& profile, const std::string& file);

    const CommandSpec& command() const { return *command_; }
    bool has(const std::string& name) const { return values_.contains(name); }
    std::optional<std::string> get(const std::string& name) const;
    std::vector<std::string> all(const std::string& name) const;

    /// `defaults`, with every option applied and the whole validated.
    ConvertOptions settings(ConvertOptions defaults = {}) const;

private:
    const CommandSpec* command_;
    std::map<std::string, std::vector<std::string>> values_;
    std::set<std::string> switched_off_;
};

}  // namespace arcpost
