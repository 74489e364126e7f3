#include "parser/text/rereadable.hpp"

#include <algorithm>

#include "parser/text/line_reader.hpp"

namespace arcpost {

Rereadable::Rereadable(std::istream& source, std::string name)
    : source_(source), name_(std::move(name)), start_(source.tellg()), recorded_(this) {
    recorded_.exceptions(std::ios::badbit);
    opening_.resize(read_some(source_, name_, opening_.data(), opening_.size()));
    if (!seeks()) spool_.append(opening_);
}

std::istream& Rereadable::from_start(bool record) {
    std::istream& stream = seeks() ? source_ : recorded_;
    stream.clear();
    offset_ = 0;
    records_ = record;
    if (seeks() && !source_.seekg(start_)) throw IoError("cannot read " + name_ + " a second time");
    return stream;
}

std::streamsize Rereadable::xsgetn(char* into, std::streamsize count) {
    const auto wanted = static_cast<std::size_t>(count);
    const auto replayed = static_cast<std::size_t>(std::min<std::uint64_t>(wanted, spool_.size() - offset_));
    if (replayed > 0) spool_.read(offset_, into, replayed);
    const std::size_t fresh =
        replayed < wanted ? read_some(source_, name_, into + replayed, wanted - replayed) : 0;
    if (records_) spool_.append({into + replayed, fresh});
    offset_ += replayed + (records_ ? fresh : 0);
    return static_cast<std::streamsize>(replayed + fresh);
}

}  // namespace arcpost
