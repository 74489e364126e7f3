#include "parser/container/zip_source.hpp"

#include <new>

namespace arcpost {

zip_source_t* ZipSource::handle() {
    const auto callback = [](void* source, void* data, zip_uint64_t size,
                             zip_source_cmd_t command) -> zip_int64_t {
        auto& self = *static_cast<ZipSource*>(source);
        try {
            return self.serve(data, size, command);
        } catch (...) {
            self.failure_ = std::current_exception();
            zip_error_set(&self.error_, ZIP_ER_INTERNAL, 0);
            return -1;
        }
    };
    zip_source_t* source = zip_source_function_create(callback, this, nullptr);
    if (source == nullptr) throw std::bad_alloc();
    return source;
}

void ZipSource::rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
}

zip_int64_t ZipSource::seek(std::uint64_t& position, std::uint64_t end, void* data, zip_uint64_t size) {
    const zip_int64_t place = zip_source_seek_compute_offset(position, end, data, size, &error_);
    if (place < 0) return -1;
    position = static_cast<std::uint64_t>(place);
    return 0;
}

zip_int64_t ZipSource::serve(void* data, zip_uint64_t size, zip_source_cmd_t command) {
    switch (command) {
        case ZIP_SOURCE_SUPPORTS: return ZIP_SOURCE_SUPPORTS_WRITABLE;
        case ZIP_SOURCE_ERROR: return zip_error_to_data(&error_, data, size);
        case ZIP_SOURCE_STAT: {
            auto& facts = *static_cast<zip_stat_t*>(data);
            facts.size = size_;
            facts.valid |= ZIP_STAT_SIZE;
            return sizeof(facts);
        }
        case ZIP_SOURCE_OPEN: read_position_ = 0; return 0;
        case ZIP_SOURCE_READ: {
            const auto count =
                static_cast<std::size_t>(std::min<std::uint64_t>(size, size_ - read_position_));
            if (count > 0) reader_(read_position_, static_cast<char*>(data), count);
            read_position_ += count;
            return static_cast<zip_int64_t>(count);
        }
        case ZIP_SOURCE_SEEK: return seek(read_position_, size_, data, size);
        case ZIP_SOURCE_TELL: return static_cast<zip_int64_t>(read_position_);
        case ZIP_SOURCE_WRITE:
            written_.write(write_position_, {static_cast<const char*>(data), static_cast<std::size_t>(size)});
            write_position_ += size;
            return static_cast<zip_int64_t>(size);
        case ZIP_SOURCE_SEEK_WRITE: return seek(write_position_, written_.size(), data, size);
        case ZIP_SOURCE_TELL_WRITE: return static_cast<zip_int64_t>(write_position_);
        default: return 0;
    }
}

}  // namespace arcpost
