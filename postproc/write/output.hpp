#pragma once

#include <array>
#include <cstring>
#include <functional>
#include <memory>
#include <string_view>
#include <utility>

namespace arcpost {

/// Collects output in a bounded buffer, and hands it on when that is full or at `flush`.
class Output {
public:
    /// The most that `reserve` can give.
    static constexpr std::size_t max_reserve = 4096;

    explicit Output(std::function<void(std::string_view)> drain) : drain_(std::move(drain)) {}

    /// Room for max_reserve bytes; `commit` says how many were used.
    char* reserve() {
        if (size_ + max_reserve > buffer_->size()) flush();
        return buffer_->data() + size_;
    }
    void commit(const char* end) { size_ = static_cast<std::size_t>(end - buffer_->data()); }

    void append(std::string_view text) {
        if (text.empty()) return;
        if (size_ + text.size() > buffer_->size()) flush();
        if (text.size() > buffer_->size()) return drain_(text);
        std::memcpy(buffer_->data() + size_, text.data(), text.size());
        size_ += text.size();
    }

    void flush() { drain_({buffer_->data(), std::exchange(size_, 0)}); }

private:
    using Buffer = std::array<char, std::size_t{1} << 20>;

    std::function<void(std::string_view)> drain_;
    /// Not cleared, so that the pages which a batch does not reach cost nothing.
    std::unique_ptr<Buffer> buffer_{new Buffer};
    std::size_t size_ = 0;
};

}  // namespace arcpost
