#include "parser/container/binary_block.hpp"

#include <fmt/format.h>

#include <new>

#include "parser/container/heatshrink.hpp"
#include "parser/container/zlib_bytes.hpp"
#include "parser/text/utf8.hpp"

namespace arcpost {
namespace {

using Compression = BinaryBlock::Compression;

/// A block is held whole. Slicers write 64 KiB.
constexpr std::uint32_t max_block_bytes = 16 << 20;

constexpr std::string_view newer_hint =
    "export it as text G-code, or from a slicer that writes version 1 unencrypted";

/// Takes a little-endian number off the front.
template <class Number>
Number take(std::string_view& bytes, const PackedFile& file) {
    if (bytes.size() < sizeof(Number)) file.refuse_as_damaged("the binary G-code is cut off");
    std::uint32_t value = 0;
    for (std::size_t index = sizeof(Number); index-- > 0;) value = value << 8 | byte_at(bytes, index);
    bytes.remove_prefix(sizeof(Number));
    return static_cast<Number>(value);
}

template <class Number>
void append(std::string& bytes, Number number) {
    for (std::size_t index = 0; index < sizeof(Number); ++index)
        bytes += static_cast<char>(static_cast<std::uint32_t>(number) >> (8 * index));
}

std::uint32_t checksum_of(std::string_view bytes) {
    return static_cast<std::uint32_t>(crc32_z(0, zlib_bytes(bytes), bytes.size()));
}

int window_bits(Compression compression) { return compression == Compression::heatshrink_11 ? 11 : 12; }

std::optional<std::string> unpacked(std::string_view packed, Compression compression, std::size_t size) {
    if (compression == Compression::none) return std::string(packed);
    if (compression != Compression::deflate) return heatshrink_unpack(packed, window_bits(compression), size);
    std::string bytes(size, '\0');
    auto found = static_cast<uLongf>(size);
    if (uncompress(zlib_room(bytes), &found, zlib_bytes(packed), static_cast<uLong>(packed.size())) != Z_OK ||
        found != size)
        return std::nullopt;
    return bytes;
}

std::string packed(std::string_view bytes, Compression compression) {
    if (compression == Compression::none) return std::string(bytes);
    if (compression != Compression::deflate) return heatshrink_pack(bytes, window_bits(compression));
    uLongf size = compressBound(static_cast<uLong>(bytes.size()));
    std::string room(size, '\0');
    if (compress(zlib_room(room), &size, zlib_bytes(bytes), static_cast<uLong>(bytes.size())) != Z_OK)
        throw std::bad_alloc();
    room.resize(size);
    return room;
}

}  // namespace

BinaryFile::BinaryFile(PackedFile& file) : file_(file) {
    const std::string header = file.read(4, header_size - 4);
    std::string_view rest = header;
    if (const auto version = take<std::uint32_t>(rest, file); version != 1)
        file.refuse(fmt::format("this is binary G-code of version {}, and only version 1 is known", version),
                    std::string(newer_hint));
    const auto checksum = take<std::uint16_t>(rest, file);
    if (checksum > 1)
        file.refuse(fmt::format("the binary G-code has an unknown kind of checksum ({})", checksum),
                    std::string(newer_hint));
    checksum_size_ = checksum == 1 ? 4 : 0;
}

std::optional<BinaryBlock> BinaryFile::block_at(std::uint64_t offset) const {
    if (offset == file_.size()) return std::nullopt;
    const std::string header = file_.read(offset, 18);
    std::string_view rest = header;
    BinaryBlock block;
    block.type = take<BinaryBlock::Type>(rest, file_);
    block.compression = take<Compression>(rest, file_);
    block.size = take<std::uint32_t>(rest, file_);
    const std::uint32_t stored =
        block.compression == Compression::none ? block.size : take<std::uint32_t>(rest, file_);
    for (std::size_t index = 0; index < (block.type == BinaryBlock::Type::thumbnail ? 3 : 1); ++index)
        block.parameters[index] = take<std::uint16_t>(rest, file_);
    if (block.type > BinaryBlock::Type::thumbnail || block.compression > Compression::heatshrink_12 ||
        (block.type == BinaryBlock::Type::gcode && block.parameters[0] > 2)) {
        file_.refuse(fmt::format("the block at byte {} has an unknown type, compression or encoding", offset),
                     "if the file is not damaged, " + std::string(newer_hint));
    }
    block.begin = offset;
    block.data = offset + header.size() - rest.size();
    block.end = block.data + stored + checksum_size_;
    if (block.end > file_.size()) file_.refuse_as_damaged("the binary G-code is cut off");
    if (std::max(block.size, stored) > max_block_bytes)
        file_.refuse(fmt::format("the block at byte {} is larger than the limit of {} bytes", offset,
                                 max_block_bytes));
    return block;
}

std::string BinaryFile::data_of(const BinaryBlock& block) const {
    const std::string whole = file_.read(block.begin, static_cast<std::size_t>(block.end - block.begin));
    const std::string_view checked = std::string_view(whole).substr(0, whole.size() - checksum_size_);
    std::string_view checksum = std::string_view(whole).substr(checked.size());
    if (!checksum.empty() && take<std::uint32_t>(checksum, file_) != checksum_of(checked))
        file_.refuse_as_damaged(fmt::format("the checksum of the block at byte {} is wrong", block.begin));
    std::optional<std::string> data = unpacked(
        checked.substr(static_cast<std::size_t>(block.data - block.begin)), block.compression, block.size);
    if (!data) file_.refuse_as_damaged(fmt::format("the block at byte {} cannot be unpacked", block.begin));
    return *std::move(data);
}

std::string BinaryFile::new_block(const BinaryBlock& like, std::string_view data) const {
    const std::string stored = packed(data, like.compression);
    std::string bytes;
    append(bytes, like.type);
    append(bytes, like.compression);
    append(bytes, static_cast<std::uint32_t>(data.size()));
    if (like.compression != Compression::none) append(bytes, static_cast<std::uint32_t>(stored.size()));
    append(bytes, like.parameters[0]);
    bytes += stored;
    if (checksum_size_ > 0) append(bytes, checksum_of(bytes));
    return bytes;
}

}  // namespace arcpost
