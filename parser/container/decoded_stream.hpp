#pragma once

#include <istream>

#include "parser/container/format.hpp"

namespace arcpost {

/// What a first reading of a packed program leaves.
struct Extent {
    std::uint64_t size = 0;
    std::string tail;  ///< its last bytes, where a slicer names the firmware
};

/// Reads a program to its end, so that no work starts on one that is damaged. `unpacked` is how much of the
/// file has been unpacked before. Throws ProgramError.
Extent read_through(Format& format, std::size_t program, const PackedFile& file, std::uint64_t unpacked);

/// A packed program as text, in flat memory. Its tail is at hand; to seek back anywhere else, it starts
/// again.
class DecodedStream : private std::streambuf {
public:
    DecodedStream(Format& format, std::size_t program, const Extent& extent);

    std::istream& stream() { return stream_; }

private:
    std::streamsize xsgetn(char* into, std::streamsize count) override;
    pos_type seekoff(off_type offset, std::ios::seekdir from, std::ios::openmode mode) override;
    pos_type seekpos(pos_type position, std::ios::openmode mode) override {
        return seekoff(position, std::ios::beg, mode);
    }
    std::string_view text_at_position();

    Format& format_;
    std::size_t program_;
    const Extent& extent_;
    std::unique_ptr<Decoder> decoder_;
    std::string piece_;
    std::uint64_t piece_begin_ = 0;
    std::uint64_t position_ = 0;
    std::istream stream_;
};

}  // namespace arcpost
