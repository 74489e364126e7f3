#include <fcntl.h>
#include <io.h>
#include <windows.h>
// After windows.h.
#include <shellapi.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <map>
#include <mutex>
#include <random>

#include "parser/text/paths.hpp"
#include "postproc/cli/system.hpp"

namespace arcpost::cli::system {
namespace {

namespace fs = std::filesystem;

/// Past 260 characters, Windows needs a full path with a prefix.
std::wstring wide(const fs::path& path) {
    std::error_code error;
    const std::wstring full = fs::absolute(path, error).make_preferred().wstring();
    if (error || full.size() < MAX_PATH - 20 || full.starts_with(LR"(\\?\)")) return path.wstring();
    return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

int errno_for(DWORD error) {
    switch (error) {
        case ERROR_FILE_NOT_FOUND:
        case ERROR_PATH_NOT_FOUND:
        case ERROR_INVALID_NAME: return ENOENT;
        case ERROR_FILE_EXISTS: return EEXIST;
        case ERROR_DISK_FULL: return ENOSPC;
        case ERROR_SHARING_VIOLATION: return EBUSY;
        default: return EACCES;
    }
}

int open_file(const fs::path& path, DWORD access, DWORD creation, DWORD flags = FILE_ATTRIBUTE_NORMAL) {
    HANDLE handle =
        CreateFileW(wide(path).c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                    nullptr, creation, flags, nullptr);
    if (handle != INVALID_HANDLE_VALUE) return _open_osfhandle(reinterpret_cast<intptr_t>(handle), _O_BINARY);
    errno = errno_for(GetLastError());
    return -1;
}

int create_new(const fs::path& folder, DWORD flags, fs::path& path) {
    for (std::random_device random;;) {
        path = folder / (".arcpost-" + std::to_string(random()));
        const int number = open_file(path, GENERIC_READ | GENERIC_WRITE, CREATE_NEW, flags);
        if (number >= 0 || errno != EEXIST) return number;
    }
}

/// The files to remove on an interrupt, whose handler runs on a thread of its own.
std::mutex unfinished_mutex;
std::map<std::string, std::wstring> unfinished;
UINT console_code_page = 0;

void restore_console() {
    if (console_code_page != 0) SetConsoleOutputCP(console_code_page);
}

BOOL WINAPI on_interrupt(DWORD /*event*/) {
    const std::scoped_lock lock(unfinished_mutex);
    for (const auto& entry : unfinished) DeleteFileW(entry.second.c_str());
    restore_console();
    return FALSE;
}

void forget(const std::string& temporary) {
    const std::scoped_lock lock(unfinished_mutex);
    unfinished.erase(temporary);
}

std::wstring lower_cased(std::wstring text) {
    CharLowerBuffW(text.data(), static_cast<DWORD>(text.size()));
    return text;
}

/// Windows itself also matches short names, so that *.gco would find .gcode.
bool matches(std::wstring_view pattern, std::wstring_view name) {
    if (pattern.empty()) return name.empty();
    if (pattern[0] == L'*')
        return matches(pattern.substr(1), name) || (!name.empty() && matches(pattern, name.substr(1)));
    return !name.empty() && (pattern[0] == L'?' || pattern[0] == name[0]) &&
           matches(pattern.substr(1), name.substr(1));
}

}  // namespace

std::vector<std::string> start(int /*count*/, char** /*words*/) {
    for (const int descriptor : {0, 1, 2}) _setmode(descriptor, _O_BINARY);
    console_code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    std::atexit(restore_console);
    SetConsoleCtrlHandler(on_interrupt, TRUE);

    // main's own words are in the local code page, which cannot spell every name.
    int count = 0;
    wchar_t** words = CommandLineToArgvW(GetCommandLineW(), &count);
    std::vector<std::string> narrow;
    for (int index = 1; index < count; ++index) narrow.push_back(fs::path(words[index]).string());
    LocalFree(words);
    return narrow;
}

std::vector<std::string> expand_wildcards(const std::string& operand) {
    const fs::path path = path_of(operand);
    const std::wstring pattern = lower_cased(path.filename().wstring());
    std::vector<std::string> found;
    std::error_code error;
    if (pattern.find_first_of(L"*?") != std::wstring::npos) {
        for (const auto& entry :
             fs::directory_iterator(path.has_parent_path() ? path.parent_path() : ".", error)) {
            const fs::path name = entry.path().filename();
            const bool hidden = name.wstring()[0] == L'.' && pattern[0] != L'.';
            if (!hidden && !entry.is_directory(error) && matches(pattern, lower_cased(name.wstring())))
                found.push_back((path.parent_path() / name).string());
        }
    }
    std::ranges::sort(found);
    return found.empty() ? std::vector{operand} : found;
}

int open_to_read(const std::string& path) { return open_file(path_of(path), GENERIC_READ, OPEN_EXISTING); }

int open_to_append(const std::string& path) { return open_file(path_of(path), GENERIC_WRITE, OPEN_EXISTING); }

int open_anonymous() {
    std::error_code error;
    fs::path path;
    return create_new(fs::temp_directory_path(error), FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE,
                      path);
}

Entry entry_at(const std::string& path) {
    std::error_code error;
    // NUL and CON come out so too.
    if (fs::absolute(path_of(path), error).make_preferred().wstring().starts_with(LR"(\\.\)"))
        return Entry::device;
    const DWORD attributes = GetFileAttributesW(wide(path_of(path)).c_str());
    if (attributes == INVALID_FILE_ATTRIBUTES) return Entry::absent;
    if ((attributes & FILE_ATTRIBUTE_DIRECTORY) != 0) return Entry::folder;
    return (attributes & FILE_ATTRIBUTE_READONLY) != 0 ? Entry::protected_file : Entry::file;
}

fs::path identity_of(const fs::path& path) { return lower_cased(fs::path(path).make_preferred().wstring()); }

int create_beside(const fs::path& final, std::string& temporary) {
    const std::scoped_lock lock(unfinished_mutex);
    fs::path path;
    const int number = create_new(final.parent_path(), FILE_ATTRIBUTE_NORMAL, path);
    if (number >= 0) unfinished[temporary = path.string()] = wide(path);
    return number;
}

std::string replace(const std::string& temporary, const fs::path& final, bool durable) {
    const DWORD flags = MOVEFILE_REPLACE_EXISTING | (durable ? MOVEFILE_WRITE_THROUGH : 0);
    // A virus scanner holds a new file for a moment.
    for (int tries = 1; MoveFileExW(wide(path_of(temporary)).c_str(), wide(final).c_str(), flags) == 0;
         ++tries) {
        const DWORD error = GetLastError();
        if (error != ERROR_SHARING_VIOLATION && error != ERROR_ACCESS_DENIED)
            return std::generic_category().message(errno_for(error));
        if (tries == 10)
            return "another program has it open, or it may not be replaced; close that program and try again";
        Sleep(100);
    }
    forget(temporary);
    return {};
}

void discard(const std::string& temporary) {
    DeleteFileW(wide(path_of(temporary)).c_str());
    forget(temporary);
}

// The C library has no better word for a pipe that has been closed.
int write_error() { return errno == EINVAL ? EPIPE : errno; }

bool flush_to_disk(int descriptor) { return _commit(descriptor) == 0; }

}  // namespace arcpost::cli::system
