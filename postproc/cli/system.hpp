#pragma once

#include <filesystem>
#include <string>
#include <vector>

/// What differs between POSIX and Windows. Paths are UTF-8. A function that returns a file descriptor gives
/// -1, and one that returns bool false, with errno set.
namespace arcpost::cli::system {

/// Readies the standard streams, makes an interrupt remove unfinished files, and makes a closed pipe or a
/// size limit an error like any other. Returns the command line's words, less the program's name.
std::vector<std::string> start(int count, char** words);

/// The files that an operand stands for, where no shell has found them.
std::vector<std::string> expand_wildcards(const std::string& operand);

int open_to_read(const std::string& path);
/// A device or a pipe.
int open_to_append(const std::string& path);
/// A temporary file with no name.
int open_anonymous();

enum class Entry { absent, folder, device, file, protected_file };
Entry entry_at(const std::string& path);

/// The same for two paths only if they lead to the same file. They must be resolved already.
std::filesystem::path identity_of(const std::filesystem::path& path);

/// Makes a hidden file beside `final` that is fit to take its place, and sets `temporary` to its path. That
/// string must stay as it is until `replace` or `discard`.
int create_beside(const std::filesystem::path& final, std::string& temporary);
/// In one step. Returns why not, or nothing.
std::string replace(const std::string& temporary, const std::filesystem::path& final, bool durable);
void discard(const std::string& temporary);

/// errno, after a write has failed.
int write_error();
bool flush_to_disk(int descriptor);

}  // namespace arcpost::cli::system
