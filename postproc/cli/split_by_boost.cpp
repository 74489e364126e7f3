#include <fmt/format.h>

#include <boost/program_options.hpp>

#include "postproc/cli/splitting.hpp"

namespace arcpost::cli {

std::vector<Given> split_by_boost(const CommandSpec& command, const std::vector<std::string>& words) {
    namespace po = boost::program_options;
    po::options_description description;
    for (const OptionSpec& option : option_table()) {
        if (!option.serves(command)) continue;
        const std::string names =
            option.letter == 0 ? std::string(option.name) : fmt::format("{},{}", option.name, option.letter);
        if (option.value.empty()) {
            description.add_options()(names.c_str(), "");
        } else {
            description.add_options()(names.c_str(), po::value<std::string>());
        }
    }
    std::vector<Given> found;
    try {
        constexpr int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
        for (const po::option& option :
             po::command_line_parser(words).options(description).style(style).run().options)
            found.push_back({option.string_key, option.value.empty() ? "" : option.value.front()});
    } catch (const po::error& error) {
        throw UsageError(error.what());
    }
    return found;
}

}  // namespace arcpost::cli
