#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace arcpost {

/// Bytes that can be written and read in any order. All but the first few megabytes go to a
/// temporary file, so memory stays flat. Throws IoError.
class Spool {
public:
    void append(std::string_view bytes) { write(size_, bytes); }
    /// `offset` is at most the size.
    void write(std::uint64_t offset, std::string_view bytes);
    void read(std::uint64_t offset, char* into, std::size_t count);
    template <class Take>
    void each_chunk(std::uint64_t begin, std::uint64_t end, Take take) {
        for (std::string chunk; begin < end; begin += chunk.size()) {
            chunk.resize(static_cast<std::size_t>(std::min<std::uint64_t>(1 << 16, end - begin)));
            read(begin, chunk.data(), chunk.size());
            take(chunk);
        }
    }
    std::uint64_t size() const { return size_; }

private:
    struct Close {
        void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
    };

    void seek(std::uint64_t offset, bool writing);

    std::string head_;
    std::unique_ptr<std::FILE, Close> rest_;
    std::uint64_t size_ = 0;
    std::uint64_t rest_position_ = 0;
    bool writing_ = false;
};

}  // namespace arcpost
