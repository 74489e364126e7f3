#pragma once

#include <istream>
#include <optional>
#include <string>

#include "parser/text/diagnostic.hpp"
#include "parser/text/spool.hpp"

namespace arcpost {

/// The bytes of a container, to be read in any order. A stream that cannot seek is copied to a spool.
class PackedFile {
public:
    PackedFile(std::istream& stream, std::string name, std::uint64_t max_unpacked);

    const std::string& name() const { return name_; }
    std::uint64_t size() const { return size_; }
    /// Fewer bytes than `count` at the file's end.
    std::string read(std::uint64_t offset, std::size_t count);

    /// Each throws ProgramError.
    [[noreturn]] void refuse(std::string message, std::string hint = {}) const;
    [[noreturn]] void refuse_as_damaged(const std::string& what) const;
    void require_within_limit(std::uint64_t unpacked_bytes) const;

private:
    std::istream& stream_;
    std::string name_;
    std::uint64_t max_unpacked_;
    std::optional<Spool> spool_;
    std::streamoff start_;
    std::uint64_t size_ = 0;
};

}  // namespace arcpost
