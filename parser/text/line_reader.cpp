#include "parser/text/line_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <utility>

namespace arcpost {
namespace {

/// Large enough that the first chunk reaches past a slicer's thumbnails.
constexpr std::size_t chunk_bytes = std::size_t{256} << 10;
constexpr std::size_t short_file_bytes = 4096;

}  // namespace

std::size_t read_some(std::istream& stream, const std::string& name, char* into, std::size_t size) {
    errno = 0;
    stream.read(into, static_cast<std::streamsize>(size));
    const auto count = static_cast<std::size_t>(stream.gcount());
    if (stream.bad() || (count < size && !stream.eof()))
        throw IoError(fmt::format("cannot read {}: {}", name,
                                  std::generic_category().message(errno != 0 ? errno : EIO)));
    return count;
}

LineReader::LineReader(std::istream& stream, std::string name) : stream_(stream), name_(std::move(name)) {
    read_chunk(text_, short_file_bytes);
    if (!exhausted_) read_chunk(text_, chunk_bytes - short_file_bytes);
    if (const auto fault = sniff_foreign_file(text_)) throw ProgramError(Line::in(name_), *fault);
    form_ = sniff_text_form(text_);
    text_.erase(0, form_.byte_order_mark.size());
    if (form_.encoding != Encoding::bytes) {
        undecoded_.swap(text_);
        decode();
    }
}

void LineReader::read_chunk(std::string& into, std::size_t size) {
    const std::size_t kept = into.size();
    into.resize(kept + size);
    const std::size_t count = read_some(stream_, name_, &into[kept], size);
    into.resize(kept + count);
    bytes_read_ += count;
    exhausted_ = count < size;
}

void LineReader::decode() {
    undecoded_.erase(0, decode_utf16(undecoded_, form_.encoding, exhausted_, text_));
    // A single Ctrl-Z or NUL byte is end-of-file padding, added by a tool that took the file for bytes.
    if (exhausted_ && !undecoded_.empty() && undecoded_[0] != '\0' && undecoded_[0] != '\x1A') {
        throw ProgramError(Line::in(name_), {"the UTF-16 text ends in the middle of a character",
                                             "the file is cut short: copy it again"});
    }
}

void LineReader::refill() {
    text_.erase(0, start_);
    start_ = next_cr_ = next_lf_ = 0;
    if (form_.encoding == Encoding::bytes) {
        read_chunk(text_, chunk_bytes);
    } else {
        read_chunk(undecoded_, chunk_bytes);
        decode();
    }
}

std::size_t LineReader::find_ending() {
    if (next_cr_ <= start_) next_cr_ = std::min(text_.find('\r', start_), text_.size());
    if (next_lf_ <= start_) next_lf_ = std::min(text_.find('\n', start_), text_.size());
    return std::min(next_cr_, next_lf_);
}

bool LineReader::next_block(Line& line) {
    if (rest_.text.empty()) {
        if (!next_line(line)) return false;
        const std::size_t first = line.text.find_first_not_of(" \t");
        if (first == std::string_view::npos || line.text[first] == ';' ||
            line.text[line.text.find_last_not_of(" \t")] != ';')
            return true;
    } else {
        line = std::exchange(rest_, {});
    }
    bool in_comment = false;
    for (std::size_t at = 0, last = line.text.rfind(';'); at < last; ++at) {
        const char c = line.text[at];
        in_comment = c == '(' || (in_comment && c != ')');
        if (c != ';' || in_comment) continue;
        rest_ = line;
        rest_.text.remove_prefix(at + 1);
        line.ending = line.text.substr(at, 1);
        line.text = line.text.substr(0, at);
        break;
    }
    return true;
}

bool LineReader::next_line(Line& line) {
    std::size_t end = find_ending();
    // A CR at the buffer's edge may be half of a CRLF.
    while (end + 1 >= text_.size() && !exhausted_ && end - start_ <= max_line_bytes) {
        refill();
        end = find_ending();
    }
    if (start_ == text_.size()) return false;

    const std::string_view text = text_;
    const bool crlf = end == next_cr_ && end + 1 == next_lf_ && next_lf_ < text.size();
    line = {text.substr(start_, end - start_), text.substr(end, crlf ? 2 : 1), ++line_number_, name_};
    if (line.text.size() > max_line_bytes) {
        throw ProgramError(line,
                           {fmt::format("the line is longer than the limit of {} bytes", max_line_bytes),
                            "this is probably not a G-code file"});
    }
    start_ = end + line.ending.size();
    return true;
}

std::string LineReader::tail() {
    if (exhausted_) return {};
    const std::streampos here = stream_.tellg();
    std::string raw(sampled_tail_bytes, '\0');
    if (here == std::streampos(-1) ||
        !stream_.seekg(-static_cast<std::streamoff>(raw.size()), std::ios::end)) {
        stream_.clear();
        return {};
    }
    stream_.read(raw.data(), static_cast<std::streamsize>(raw.size()));
    stream_.clear();
    stream_.seekg(here);
    return sample_as_text(std::move(raw));
}

std::optional<bool> LineReader::search(bool (*finds)(std::string_view)) {
    bool found = finds(head());
    if (found || exhausted_) return found;
    const std::streampos here = stream_.tellg();
    // UTF-16 has two bytes to a character.
    constexpr std::size_t overlap = 2 * search_overlap;
    if (here == std::streampos(-1) || !stream_.seekg(here - std::streamoff{overlap})) {
        stream_.clear();
        return std::nullopt;
    }
    for (std::string raw; !found && !stream_.eof();) {
        const std::size_t kept = std::min(raw.size(), overlap);
        raw.erase(0, raw.size() - kept).resize(chunk_bytes);
        raw.resize(kept + read_some(stream_, name_, &raw[kept], chunk_bytes - kept));
        found = form_.encoding == Encoding::bytes ? finds(raw) : finds(sample_as_text(raw));
    }
    stream_.clear();
    stream_.seekg(here);
    return found;
}

std::string LineReader::sample_as_text(std::string raw) const {
    if (form_.encoding == Encoding::bytes) return raw;
    std::string text;
    decode_utf16(raw, form_.encoding, true, text);
    return text;
}

}  // namespace arcpost
