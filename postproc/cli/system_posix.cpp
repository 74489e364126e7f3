#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <tuple>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "postproc/cli/system.hpp"

namespace arcpost::cli::system {
namespace {

namespace fs = std::filesystem;

/// The temporary files to remove on an interrupt: a program, and a report.
std::array<std::atomic<const char*>, 4> unfinished{};

void replace_unfinished(const char* before, const char* after) {
    const auto found = std::ranges::find_if(unfinished, [&](const auto& slot) { return slot == before; });
    if (found != unfinished.end()) *found = after;
}

extern "C" void on_interrupt(int signal) {
    for (const auto& path : unfinished) {
        if (const char* name = path) ::unlink(name);
    }
    static_cast<void>(std::signal(signal, SIG_DFL));
    static_cast<void>(std::raise(signal));
}

}  // namespace

std::vector<std::string> start(int count, char** words) {
#ifdef __GLIBC__
    // A heap for each thread reserves 64 MiB of address space, which a memory cap counts.
    mallopt(M_ARENA_MAX, 1);
#endif
#ifdef __EMSCRIPTEN__
    // It starts with a mask that allows nothing.
    ::umask(022);
#endif
    // If the caller closed one of the standard streams, a file must not get its number. It still fails when
    // used.
    for (int number = STDIN_FILENO; number <= STDERR_FILENO; ++number) {
        if (::fcntl(number, F_GETFD) < 0)
            std::ignore = ::open("/dev/null", number == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    }
    for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
        // What the caller ignores, as nohup does, stays ignored.
        if (std::signal(signal, on_interrupt) == SIG_IGN) static_cast<void>(std::signal(signal, SIG_IGN));
    }
    return {words + 1, words + count};
}

std::vector<std::string> expand_wildcards(const std::string& operand) { return {operand}; }

int open_to_read(const std::string& path) { return ::open(path.c_str(), O_RDONLY | O_CLOEXEC); }

int open_to_append(const std::string& path) { return ::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC); }

int open_anonymous() {
    std::error_code error;
    const fs::path folder = fs::temp_directory_path(error);
    std::string path = ((error ? fs::path("/tmp") : folder) / "arcpost-XXXXXX").string();
    const int number = ::mkstemp(path.data());
    if (number >= 0) ::unlink(path.c_str());
    return number;
}

Entry entry_at(const std::string& path) {
    struct stat status {};
    const bool exists = ::stat(path.c_str(), &status) == 0;
    if (exists && S_ISDIR(status.st_mode)) return Entry::folder;
    if (path.starts_with("/dev/fd/") || (exists && !S_ISREG(status.st_mode))) return Entry::device;
    if (!exists) return Entry::absent;
    return ::access(path.c_str(), W_OK) == 0 ? Entry::file : Entry::protected_file;
}

fs::path identity_of(const fs::path& path) { return path; }

int create_beside(const fs::path& final, std::string& temporary) {
    std::string path = (final.parent_path() / ".arcpost-XXXXXX").string();
    sigset_t all{};
    sigset_t before{};
    sigfillset(&all);
    ::pthread_sigmask(SIG_BLOCK, &all, &before);
    const int number = ::mkstemp(path.data());
    const int error = errno;
    if (number >= 0) replace_unfinished(nullptr, (temporary = path).c_str());
    ::pthread_sigmask(SIG_SETMASK, &before, nullptr);
    errno = error;
    if (number < 0) return number;

    struct stat existing {};
    const bool exists = ::stat(final.c_str(), &existing) == 0;
    const mode_t mask = ::umask(0);
    ::umask(mask);
    // Only root can keep the owner, and memory cards have no modes: neither is a reason to fail.
    if (exists && ::fchown(number, existing.st_uid, existing.st_gid) != 0)
        std::ignore = ::fchown(number, ::geteuid(), existing.st_gid);
    ::fchmod(number, exists ? existing.st_mode & 07777 : 0666 & ~mask);
    return number;
}

std::string replace(const std::string& temporary, const fs::path& final, bool durable) {
    if (::rename(temporary.c_str(), final.c_str()) != 0) return std::generic_category().message(errno);
    replace_unfinished(temporary.c_str(), nullptr);
    if (const int folder =
            durable ? ::open(final.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
        folder >= 0) {
        ::fsync(folder);
        ::close(folder);
    }
    return {};
}

void discard(const std::string& temporary) {
    ::unlink(temporary.c_str());
    replace_unfinished(temporary.c_str(), nullptr);
}

int write_error() { return errno; }

bool flush_to_disk(int descriptor) { return ::fsync(descriptor) == 0; }

}  // namespace arcpost::cli::system
