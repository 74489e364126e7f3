#pragma once

#include <map>
#include <memory>
#include <ostream>
#include <vector>

#include "parser/container/packed_file.hpp"

namespace arcpost {

/// A zip archive, through libzip. Nothing here touches a file by an entry's name. Every function throws
/// ProgramError if the archive is damaged, and IoError.
class ZipArchive {
public:
    explicit ZipArchive(PackedFile& file);
    ZipArchive(const ZipArchive&) = delete;
    ZipArchive& operator=(const ZipArchive&) = delete;
    ~ZipArchive();

    /// In the archive's order.
    const std::vector<std::string>& names() const { return names_; }

    /// Ends the reading of any other entry.
    void open(std::size_t entry);
    /// The next piece of the open entry. Returns false, once its size and checksum are right, at its end.
    bool read(std::string& bytes);

    /// Where in a spool an entry's new bytes begin and end.
    using Replacements = std::map<std::size_t, std::pair<std::uint64_t, std::uint64_t>>;
    /// Writes the archive with new contents for some entries. The others stay as they are packed.
    void write_with(const Replacements& replacements, Spool& contents, std::ostream& output);

private:
    struct State;

    PackedFile& file_;
    std::unique_ptr<State> state_;
    std::vector<std::string> names_;
};

}  // namespace arcpost
