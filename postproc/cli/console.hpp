#pragma once

#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <string_view>

namespace arcpost::cli {

/// To standard error, which may be closed.
void tell(std::string_view text);

/// Whether LinuxCNC's AXIS has started the command as a program filter.
inline bool runs_under_axis() { return std::getenv("AXIS_PROGRESS_BAR") != nullptr; }

/// Shows progress on standard error: as LinuxCNC's filter protocol under AXIS or with ARCPOST_PROGRESS set,
/// or as a bar on a terminal once the work has taken long enough to need one.
class Progress {
public:
    Progress(std::uint64_t total_bytes, bool quiet);
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    void show(std::uint64_t bytes);

private:
    std::uint64_t total_;
    bool as_lines_;
    bool for_terminal_;
    int shown_ = -1;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace arcpost::cli
