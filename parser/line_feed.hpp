#pragma once

#include <array>
#include <atomic>
#include <exception>
#include <mutex>

#include "parser/block_parser.hpp"
#include "parser/line_reader.hpp"

namespace arcpost {

/// Hands a program's lines to the one thread at a time that interprets them. Parsing needs no state, so
/// threads with nothing else to do can parse ahead of it.
class LineFeed {
public:
    LineFeed(LineReader& lines, const Dialect& dialect) : lines_(lines), dialect_(dialect) {}

    /// The line is valid until the next call. Throws what LineReader does, when its turn comes.
    bool next(Line& line) { return shared_ ? next_from_chunk(line) : lines_.next(line); }

    /// parse_block, for the line that `next` gave.
    Parsed parse(const Line& line, Block& block) {
        if (entry_ == nullptr || entry_->words.begin == entry_->words.end)
            return parse_block(line.text, dialect_, block);
        block.clear();
        for (std::uint32_t index = entry_->words.begin; index != entry_->words.end; ++index)
            block.add(chunk_->words[index]);
        return Parsed::done;
    }

    /// Lets other threads call `work_ahead`. It must come before the first line is read.
    void share() { shared_ = true; }

    /// Reads and parses some lines that are yet to be asked for. Returns false if there are none to do.
    bool work_ahead();

    const std::string& name() const { return lines_.name(); }
    /// As far as the lines that have been asked for.
    std::uint64_t bytes_read() const { return shared_ ? bytes_read_ : lines_.bytes_read(); }

private:
    struct Entry {
        Span text;
        std::uint32_t ending_size = 0;
        Span words;  ///< empty unless the line was parsed, and has nothing but words
    };

    /// A run of lines. It belongs to whoever fills it until `ready`, and from then to the reader.
    struct alignas(64) Chunk {
        std::string text;
        std::vector<Entry> entries;
        std::vector<Word> words;
        std::exception_ptr failure;  ///< comes after the entries
        std::uint64_t bytes_read = 0;
        std::atomic<bool> ready = false;
    };

    bool next_from_chunk(Line& line);
    bool next_chunk();
    Chunk* read_chunk();
    void parse_chunk(Chunk& chunk) const;

    LineReader& lines_;
    const Dialect& dialect_;
    bool shared_ = false;

    Chunk* chunk_ = nullptr;
    const Entry* entry_ = nullptr;
    std::size_t next_entry_ = 0;
    std::size_t line_number_ = 0;
    std::uint64_t bytes_read_ = 0;

    std::array<Chunk, 8> chunks_;
    std::mutex mutex_;  ///< guards `lines_` and all below
    std::size_t chunks_read_ = 0;
    std::size_t chunks_done_ = 0;
    std::size_t bytes_held_ = 0;
    bool exhausted_ = false;
};

}  // namespace arcpost
