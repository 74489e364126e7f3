#include "parser/line_feed.hpp"

#include <thread>

namespace arcpost {
namespace {

/// Some tens of microseconds of parsing, so that a thread is soon free for its own work again.
constexpr std::size_t chunk_bytes = std::size_t{8} << 10;

/// Only a file with very long lines gets here. It is not read ahead, and its buffers are not kept.
constexpr std::size_t most_bytes_held = std::size_t{256} << 10;

}  // namespace

bool LineFeed::next_from_chunk(Line& line) {
    while (chunk_ == nullptr || next_entry_ == chunk_->entries.size()) {
        if (!next_chunk()) return false;
    }
    entry_ = &chunk_->entries[next_entry_++];
    const char* const text = chunk_->text.data();
    line = {{text + entry_->text.begin, text + entry_->text.end},
            {text + entry_->text.end, entry_->ending_size},
            ++line_number_,
            lines_.name()};
    return true;
}

bool LineFeed::next_chunk() {
    if (chunk_ != nullptr && chunk_->failure) std::rethrow_exception(chunk_->failure);
    std::unique_lock lock(mutex_, std::defer_lock);
    while (!lock.try_lock()) std::this_thread::yield();
    if (chunk_ != nullptr) {
        bytes_held_ -= chunk_->text.size();
        if (chunk_->text.size() > most_bytes_held) std::string().swap(chunk_->text);
        chunk_->ready = false;
        chunk_ = nullptr;
        ++chunks_done_;
    }
    if (chunks_done_ == chunks_read_) {
        if (exhausted_) return false;
        read_chunk()->ready = true;
    }
    chunk_ = &chunks_[chunks_done_ % chunks_.size()];
    lock.unlock();
    while (!chunk_->ready) std::this_thread::yield();
    next_entry_ = 0;
    bytes_read_ = chunk_->bytes_read;
    return true;
}

LineFeed::Chunk* LineFeed::read_chunk() {
    Chunk& chunk = chunks_[chunks_read_++ % chunks_.size()];
    chunk.text.clear();
    chunk.entries.clear();
    chunk.words.clear();
    try {
        for (Line line; chunk.text.size() < chunk_bytes;) {
            exhausted_ = !lines_.next(line);
            if (exhausted_) break;
            const std::size_t begin = chunk.text.size();
            // A line's ending follows it in the reader's buffer.
            chunk.text.append(line.text.data(), line.text.size() + line.ending.size());
            chunk.entries.push_back({Span::of(begin, begin + line.text.size()),
                                     static_cast<std::uint32_t>(line.ending.size()),
                                     {}});
        }
    } catch (...) {
        chunk.failure = std::current_exception();
        exhausted_ = true;
    }
    chunk.bytes_read = lines_.bytes_read();
    bytes_held_ += chunk.text.size();
    return &chunk;
}

void LineFeed::parse_chunk(Chunk& chunk) const {
    Block block;
    for (Entry& entry : chunk.entries) {
        if (parse_block(entry.text.in(chunk.text), dialect_, block) != Parsed::done || !block.is_only_words())
            continue;
        chunk.words.insert(chunk.words.end(), block.words.begin(), block.words.end());
        entry.words = Span::of(chunk.words.size() - block.words.size(), chunk.words.size());
    }
}

bool LineFeed::work_ahead() {
    std::unique_lock lock(mutex_, std::try_to_lock);
    if (!shared_ || !lock || exhausted_ || chunks_read_ - chunks_done_ == chunks_.size() ||
        bytes_held_ > most_bytes_held)
        return false;
    Chunk& chunk = *read_chunk();
    lock.unlock();
    try {
        parse_chunk(chunk);
    } catch (const std::bad_alloc&) {
        // The reader parses what is left.
    }
    chunk.ready = true;
    return true;
}

}  // namespace arcpost
