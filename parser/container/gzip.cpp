#include <new>

#include "parser/container/format.hpp"
#include "parser/container/zlib_bytes.hpp"

namespace arcpost {
namespace {

constexpr std::size_t chunk_bytes = std::size_t{1} << 16;
constexpr int gzip_window = 16 + MAX_WBITS;

class GzipDecoder : public Decoder {
public:
    explicit GzipDecoder(PackedFile& file) : file_(file) {
        if (inflateInit2(&stream_, gzip_window) != Z_OK) throw std::bad_alloc();
    }
    ~GzipDecoder() override { inflateEnd(&stream_); }

    bool next(std::string& text) override {
        if (!refill() && member_ended_) return false;
        text.clear();
        if (member_ended_) {
            // Another member may follow, or the zeros that fill a tape's block.
            while (stream_.avail_in > 0 && *stream_.next_in == 0) {
                ++stream_.next_in;
                --stream_.avail_in;
            }
            if (stream_.avail_in == 0) return true;
            inflateReset(&stream_);
        }
        text.resize(chunk_bytes);
        stream_.next_out = zlib_room(text);
        stream_.avail_out = chunk_bytes;
        const int status = inflate(&stream_, Z_NO_FLUSH);
        if (status == Z_MEM_ERROR) throw std::bad_alloc();
        if (status == Z_BUF_ERROR) file_.refuse_as_damaged("the gzip file is cut off");
        if (status != Z_OK && status != Z_STREAM_END) {
            const std::string_view reason = stream_.msg != nullptr ? stream_.msg : "";
            const bool checked = reason == "incorrect data check" || reason == "incorrect length check";
            file_.refuse_as_damaged(checked ? "the gzip file's checksum is wrong"
                                            : "the gzip file cannot be unpacked: " + std::string(reason));
        }
        member_ended_ = status == Z_STREAM_END;
        text.resize(chunk_bytes - stream_.avail_out);
        return true;
    }

private:
    bool refill() {
        if (stream_.avail_in > 0) return true;
        packed_ = file_.read(offset_, chunk_bytes);
        offset_ += packed_.size();
        stream_.next_in = zlib_bytes(packed_);
        stream_.avail_in = static_cast<uInt>(packed_.size());
        return !packed_.empty();
    }

    PackedFile& file_;
    z_stream stream_{};
    std::string packed_;
    std::uint64_t offset_ = 0;
    bool member_ended_ = false;
};

class GzipEncoder : public Encoder {
public:
    explicit GzipEncoder(std::ostream& output) : output_(output) {
        if (deflateInit2(&stream_, Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzip_window, 8, Z_DEFAULT_STRATEGY) !=
            Z_OK)
            throw std::bad_alloc();
        // The same bytes on every system.
        header_.os = 255;
        deflateSetHeader(&stream_, &header_);
    }
    ~GzipEncoder() override { deflateEnd(&stream_); }

    void write(std::string_view text) override { pack(text, Z_NO_FLUSH); }
    void finish() override { pack({}, Z_FINISH); }

private:
    void pack(std::string_view text, int flush) {
        stream_.next_in = zlib_bytes(text);
        stream_.avail_in = static_cast<uInt>(text.size());
        for (bool more = true; more;) {
            stream_.next_out = zlib_room(packed_);
            stream_.avail_out = chunk_bytes;
            deflate(&stream_, flush);
            write_bytes(output_, {packed_.data(), chunk_bytes - stream_.avail_out});
            more = stream_.avail_out == 0;
        }
    }

    std::ostream& output_;
    z_stream stream_{};
    gz_header header_{};
    std::string packed_ = std::string(chunk_bytes, '\0');
};

class Gzip : public Format {
public:
    explicit Gzip(PackedFile& file) : file_(file) {}

    std::unique_ptr<Decoder> decoder(std::size_t /*program*/) override {
        return std::make_unique<GzipDecoder>(file_);
    }
    std::unique_ptr<Encoder> encoder(std::ostream& output) override { return gzip_encoder(output); }

private:
    PackedFile& file_;
};

}  // namespace

std::unique_ptr<Format> open_gzip(PackedFile& file) { return std::make_unique<Gzip>(file); }

std::unique_ptr<Encoder> gzip_encoder(std::ostream& output) { return std::make_unique<GzipEncoder>(output); }

}  // namespace arcpost
