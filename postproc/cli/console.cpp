#include "postproc/cli/console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

namespace arcpost::cli {

namespace {

constexpr std::size_t bar_width = 40;

}  // namespace

void tell(std::string_view text) {
    if (!text.empty()) static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr));
}

Progress::Progress(std::uint64_t total_bytes, bool quiet)
    : total_(total_bytes),
      as_lines_(runs_under_axis() || std::getenv("ARCPOST_PROGRESS") != nullptr),
      for_terminal_(!quiet && !as_lines_ && ::isatty(STDERR_FILENO) != 0) {}

Progress::~Progress() {
    if (for_terminal_ && shown_ >= 0) tell(fmt::format("\r{:{}}\r", "", bar_width + 7));
}

void Progress::show(std::uint64_t bytes) {
    constexpr std::uint64_t long_file = std::uint64_t{4} << 20;
    if (total_ == 0) return;
    const auto percent = static_cast<std::size_t>(std::min<std::uint64_t>(100, 100 * bytes / total_));
    if (static_cast<int>(percent) == shown_) return;
    if (as_lines_) {
        tell(fmt::format("FILTER_PROGRESS={}\n", percent));
    } else if (for_terminal_ && (total_ >= long_file || std::chrono::steady_clock::now() - start_ >
                                                            std::chrono::milliseconds(300))) {
        tell(
            fmt::format("\r[{:<{}}] {:3}%", std::string(percent * bar_width / 100, '#'), bar_width, percent));
    } else {
        return;
    }
    shown_ = static_cast<int>(percent);
}

}  // namespace arcpost::cli
