#include "parser/container/packed_file.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace arcpost {

PackedFile::PackedFile(std::istream& stream, std::string name, std::uint64_t max_unpacked)
    : stream_(stream), name_(std::move(name)), max_unpacked_(max_unpacked), start_(stream.tellg()) {
    if (start_ >= 0 && stream.seekg(0, std::ios::end)) {
        size_ = static_cast<std::uint64_t>(std::streamoff(stream.tellg()) - start_);
        return;
    }
    stream.clear();
    spool_.emplace();
    std::string chunk(std::size_t{1} << 16, '\0');
    while (stream.read(chunk.data(), static_cast<std::streamsize>(chunk.size())) || stream.gcount() > 0) {
        spool_->append({chunk.data(), static_cast<std::size_t>(stream.gcount())});
        require_within_limit(spool_->size());
    }
    if (stream.bad()) throw IoError("cannot read " + name_);
    size_ = spool_->size();
}

std::string PackedFile::read(std::uint64_t offset, std::size_t count) {
    std::string bytes(
        static_cast<std::size_t>(std::min<std::uint64_t>(count, size_ - std::min(offset, size_))), '\0');
    if (bytes.empty()) return bytes;
    if (spool_) {
        spool_->read(offset, bytes.data(), bytes.size());
        return bytes;
    }
    stream_.clear();
    if (!stream_.seekg(start_ + static_cast<std::streamoff>(offset)) ||
        !stream_.read(bytes.data(), static_cast<std::streamsize>(bytes.size())))
        throw IoError("cannot read " + name_);
    return bytes;
}

void PackedFile::refuse(std::string message, std::string hint) const {
    throw ProgramError(Line::in(name_), {std::move(message), std::move(hint)});
}

void PackedFile::refuse_as_damaged(const std::string& what) const {
    refuse(what, "the file is damaged: copy or export it again");
}

void PackedFile::require_within_limit(std::uint64_t unpacked_bytes) const {
    if (unpacked_bytes <= max_unpacked_) return;
    refuse(fmt::format("the file unpacks to more than the limit of {} bytes", max_unpacked_),
           "if it really is that large, raise --max-unpacked");
}

}  // namespace arcpost
