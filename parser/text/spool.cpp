#include "parser/text/spool.hpp"

#include <cerrno>
#include <filesystem>
#include <random>
#include <system_error>

#include "parser/text/diagnostic.hpp"

namespace arcpost {
namespace {

constexpr std::size_t memory_bytes = std::size_t{4} << 20;

void require(bool succeeded) {
    if (!succeeded) throw IoError("cannot use a temporary file: " + std::generic_category().message(errno));
}

#ifdef _WIN32
/// Windows puts std::tmpfile in the drive's root, where users may not write.
std::FILE* temporary_file() {
    const std::string name =
        "arcpost-" + std::to_string(std::random_device()()) + "-" + std::to_string(std::random_device()());
    std::error_code error;
    return _wfopen((std::filesystem::temp_directory_path(error) / name).c_str(), L"w+bTD");
}
/// A long has 32 bits there.
bool seek_to(std::FILE* file, std::uint64_t offset) {
    return _fseeki64(file, static_cast<std::int64_t>(offset), SEEK_SET) == 0;
}
#else
std::FILE* temporary_file() { return std::tmpfile(); }
bool seek_to(std::FILE* file, std::uint64_t offset) {
    return fseeko(file, static_cast<off_t>(offset), SEEK_SET) == 0;
}
#endif

}  // namespace

void Spool::seek(std::uint64_t offset, bool writing) {
    if (!rest_) rest_.reset(temporary_file());
    require(rest_ != nullptr);
    // A file must seek between writing and reading.
    if (offset != rest_position_ || writing != writing_) require(seek_to(rest_.get(), offset - memory_bytes));
    writing_ = writing;
}

void Spool::write(std::uint64_t offset, std::string_view bytes) {
    size_ = std::max(size_, offset + bytes.size());
    if (offset < memory_bytes) {
        const auto begin = static_cast<std::size_t>(offset);
        const std::string_view part = bytes.substr(0, memory_bytes - begin);
        head_.replace(begin, part.size(), part);
        bytes.remove_prefix(part.size());
        offset += part.size();
    }
    if (bytes.empty()) return;
    seek(offset, true);
    require(std::fwrite(bytes.data(), bytes.size(), 1, rest_.get()) == 1);
    rest_position_ = offset + bytes.size();
}

void Spool::read(std::uint64_t offset, char* into, std::size_t count) {
    const std::size_t copied =
        offset < head_.size() ? head_.copy(into, count, static_cast<std::size_t>(offset)) : 0;
    if (copied == count) return;
    seek(offset + copied, false);
    require(std::fread(into + copied, count - copied, 1, rest_.get()) == 1);
    rest_position_ = offset + count;
}

}  // namespace arcpost
