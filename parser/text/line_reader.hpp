#pragma once

#include <cstdint>
#include <istream>
#include <string>

#include "parser/text/encoding.hpp"

namespace arcpost {

/// Slicers write settings lines of tens of kilobytes; nothing real comes near this.
inline constexpr std::size_t max_line_bytes = std::size_t{4} << 20;

/// How much of a program's end detection looks at.
inline constexpr std::size_t sampled_tail_bytes = std::size_t{128} << 10;

/// Returns how many bytes it read: fewer than `size` only at the end. Throws IoError.
std::size_t read_some(std::istream& stream, const std::string& name, char* into, std::size_t size);

/// Cuts a stream into lines at LF, CRLF or CR, in constant memory. UTF-16 is handed on as UTF-8.
class LineReader {
public:
    /// Throws ProgramError if the stream is not text, and IoError if it cannot be read.
    LineReader(std::istream& stream, std::string name);

    bool next(Line& line) { return splits_blocks_ ? next_block(line) : next_line(line); }

    /// From now on, a line that ends in `;` is cut at each `;` outside parentheses, which becomes the ending
    /// of the block before it. The last block keeps its own.
    void split_blocks() { splits_blocks_ = true; }

    /// Samples of the text, valid before the first line is read. A long pipe has no tail to show.
    std::string_view head() const { return std::string_view(text_).substr(start_); }
    std::string tail();

    static constexpr std::size_t search_overlap = 32;
    /// Before the first line is read: whether `finds` holds for some piece of the text. Each piece repeats
    /// the last `search_overlap` characters of the one before. Gives nothing if a long pipe's head does not
    /// tell.
    std::optional<bool> search(bool (*finds)(std::string_view));

    /// Once all lines are read: a padding byte that was left over from UTF-16.
    std::string_view stray_bytes() const { return undecoded_; }

    const std::string& name() const { return name_; }
    const TextForm& form() const { return form_; }
    std::uint64_t bytes_read() const { return bytes_read_; }

private:
    bool next_line(Line& line);
    bool next_block(Line& line);
    void read_chunk(std::string& into, std::size_t size);
    void decode();
    std::string sample_as_text(std::string raw) const;
    void refill();
    std::size_t find_ending();

    std::istream& stream_;
    std::string name_;
    TextForm form_;
    std::string undecoded_;
    std::string text_;
    std::size_t start_ = 0;
    std::size_t next_cr_ = 0;  ///< cached, so that neither search runs over a file's whole buffer twice
    std::size_t next_lf_ = 0;
    std::size_t line_number_ = 0;
    std::uint64_t bytes_read_ = 0;
    bool exhausted_ = false;
    bool splits_blocks_ = false;
    Line rest_;  ///< of a line that is being cut
};

}  // namespace arcpost
