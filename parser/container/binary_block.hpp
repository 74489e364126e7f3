#pragma once

#include <array>

#include "parser/container/packed_file.hpp"

/// The blocks of Prusa's binary G-code, version 1.
namespace arcpost {

struct BinaryBlock {
    enum class Type : std::uint16_t {
        file_metadata,
        gcode,
        slicer_metadata,
        printer_metadata,
        print_metadata,
        thumbnail
    };
    enum class Compression : std::uint16_t { none, deflate, heatshrink_11, heatshrink_12 };

    Type type = Type::gcode;
    Compression compression = Compression::none;
    std::array<std::uint16_t, 3> parameters{};  ///< the encoding; or a thumbnail's format, width and height
    std::uint32_t size = 0;                     ///< unpacked
    std::uint64_t begin = 0;                    ///< in the file
    std::uint64_t data = 0;
    std::uint64_t end = 0;
};

/// Every function throws ProgramError if the file is damaged.
class BinaryFile {
public:
    static constexpr std::size_t header_size = 10;

    explicit BinaryFile(PackedFile& file);

    PackedFile& file() const { return file_; }
    /// The block that starts there; nothing at the file's end.
    std::optional<BinaryBlock> block_at(std::uint64_t offset) const;
    /// Checked and uncompressed.
    std::string data_of(const BinaryBlock& block) const;
    /// The bytes of a G-code block that is packed as `like` is.
    std::string new_block(const BinaryBlock& like, std::string_view data) const;

private:
    PackedFile& file_;
    std::size_t checksum_size_ = 0;
};

}  // namespace arcpost
