#pragma once

#include <memory>
#include <ostream>
#include <vector>

#include "parser/container/packed_file.hpp"

namespace arcpost {

/// A base for classes that are used through a pointer.
struct Polymorphic {
    Polymorphic() = default;
    Polymorphic(const Polymorphic&) = delete;
    Polymorphic& operator=(const Polymorphic&) = delete;
    virtual ~Polymorphic() = default;
};

/// Unpacks one program from its start.
struct Decoder : Polymorphic {
    /// Sets `text` to the next piece, which may be empty. Returns false, having checked all checksums, when
    /// there is none. Throws ProgramError.
    virtual bool next(std::string& text) = 0;
};

/// Packs a container's programs, in order. Throws IoError.
struct Encoder : Polymorphic {
    virtual void write(std::string_view text) = 0;
    virtual void end_program() {}
    virtual void finish() {}
};

/// A slicer's settings and thumbnails as the comments of a text file.
struct Comments {
    std::string before;
    std::string after;
};

/// One kind of container, opened on one file.
struct Format : Polymorphic {
    /// Of its programs. One that has no name has an empty one.
    virtual std::vector<std::string> names() const { return {""}; }
    /// At most one may be in use at a time.
    virtual std::unique_ptr<Decoder> decoder(std::size_t program) = 0;
    /// Writes a file like this one, with other programs.
    virtual std::unique_ptr<Encoder> encoder(std::ostream& output) = 0;
    virtual Comments comments(bool /*with_thumbnails*/) { return {}; }
    virtual std::vector<Fault> warnings() const { return {}; }
};

// Each throws ProgramError.
std::unique_ptr<Format> open_gzip(PackedFile& file);
std::unique_ptr<Format> open_binary_gcode(PackedFile& file);
std::unique_ptr<Format> open_3mf(PackedFile& file);

std::unique_ptr<Encoder> gzip_encoder(std::ostream& output);

inline void write_bytes(std::ostream& output, std::string_view bytes) {
    if (!output.write(bytes.data(), static_cast<std::streamsize>(bytes.size())))
        throw IoError("cannot write the output");
}

}  // namespace arcpost
