#pragma once

#include <zip.h>

#include <exception>
#include <functional>

#include "parser/text/spool.hpp"

namespace arcpost {

/// Bytes that libzip reads as a file. What it writes in their place goes to a spool.
class ZipSource {
public:
    /// Must fill all `count` bytes.
    using Reader = std::function<void(std::uint64_t offset, char* into, std::size_t count)>;

    ZipSource(std::uint64_t size, Reader reader) : size_(size), reader_(std::move(reader)) {}
    ZipSource(const ZipSource&) = delete;
    ZipSource& operator=(const ZipSource&) = delete;

    /// A handle for libzip to own. This must outlive it.
    zip_source_t* handle();
    /// Throws what a reader or the spool threw, which could not pass through libzip.
    void rethrow() const;
    Spool& written() { return written_; }

private:
    zip_int64_t serve(void* data, zip_uint64_t size, zip_source_cmd_t command);
    zip_int64_t seek(std::uint64_t& position, std::uint64_t end, void* data, zip_uint64_t size);

    std::uint64_t size_;
    Reader reader_;
    std::uint64_t read_position_ = 0;
    Spool written_;
    std::uint64_t write_position_ = 0;
    zip_error_t error_{};
    std::exception_ptr failure_;
};

}  // namespace arcpost
