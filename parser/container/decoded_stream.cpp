#include "parser/container/decoded_stream.hpp"

#include "parser/text/line_reader.hpp"

namespace arcpost {

Extent read_through(Format& format, std::size_t program, const PackedFile& file, std::uint64_t unpacked) {
    Extent extent;
    const std::unique_ptr<Decoder> decoder = format.decoder(program);
    std::uint64_t line_begin = 0;
    const auto trim_tail = [&] {
        extent.tail.erase(0, extent.tail.size() - std::min(extent.tail.size(), sampled_tail_bytes));
    };
    for (std::string text; decoder->next(text);) {
        if (const std::size_t end = text.find_last_of("\r\n"); end != std::string::npos)
            line_begin = extent.size + end;
        extent.size += text.size();
        file.require_within_limit(unpacked + extent.size);
        // The reader would refuse it too, but only after gigabytes of this.
        if (extent.size - line_begin > 4 * max_line_bytes)
            file.refuse("the file unpacks to a line that is longer than the limit",
                        "this is probably not a G-code file");
        extent.tail += text;
        if (extent.tail.size() > 4 * sampled_tail_bytes) trim_tail();
    }
    trim_tail();
    extent.tail.shrink_to_fit();
    return extent;
}

DecodedStream::DecodedStream(Format& format, std::size_t program, const Extent& extent)
    : format_(format), program_(program), extent_(extent), stream_(this) {
    stream_.exceptions(std::ios::badbit);
}

std::string_view DecodedStream::text_at_position() {
    const std::uint64_t tail_begin = extent_.size - extent_.tail.size();
    if (position_ >= tail_begin)
        return std::string_view(extent_.tail).substr(static_cast<std::size_t>(position_ - tail_begin));
    if (!decoder_ || position_ < piece_begin_) {
        decoder_.reset();
        decoder_ = format_.decoder(program_);
        piece_.clear();
        piece_begin_ = 0;
    }
    while (position_ >= piece_begin_ + piece_.size()) {
        piece_begin_ += piece_.size();
        if (!decoder_->next(piece_)) throw IoError("the file changed while it was read");
    }
    return std::string_view(piece_).substr(static_cast<std::size_t>(position_ - piece_begin_));
}

std::streamsize DecodedStream::xsgetn(char* into, std::streamsize count) {
    const auto wanted = static_cast<std::size_t>(count);
    std::size_t done = 0;
    while (done < wanted && position_ < extent_.size) {
        const std::size_t copied = text_at_position().copy(into + done, wanted - done);
        done += copied;
        position_ += copied;
    }
    return static_cast<std::streamsize>(done);
}

DecodedStream::pos_type DecodedStream::seekoff(off_type offset, std::ios::seekdir from,
                                               std::ios::openmode /*mode*/) {
    const std::uint64_t base = from == std::ios::end ? extent_.size : position_;
    const off_type place = offset + (from == std::ios::beg ? 0 : static_cast<off_type>(base));
    if (place < 0 || static_cast<std::uint64_t>(place) > extent_.size) return -1;
    position_ = static_cast<std::uint64_t>(place);
    return place;
}

}  // namespace arcpost
