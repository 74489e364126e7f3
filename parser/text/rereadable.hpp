#pragma once

#include <istream>
#include <string>

#include "parser/text/spool.hpp"

namespace arcpost {

/// A stream that can be read again from its start. One that cannot seek, such as a pipe, is recorded as it is
/// read. Throws IoError.
class Rereadable : private std::streambuf {
public:
    Rereadable(std::istream& source, std::string name);

    /// The first four bytes, or as many as there are.
    const std::string& opening() const { return opening_; }
    /// Without `record`, this must be the last call.
    std::istream& from_start(bool record);

private:
    bool seeks() const { return start_ != std::streampos(-1); }
    std::streamsize xsgetn(char* into, std::streamsize count) override;

    std::istream& source_;
    std::string name_;
    std::streampos start_;
    std::string opening_ = std::string(4, '\0');
    std::istream recorded_;
    Spool spool_;
    std::uint64_t offset_ = 0;
    bool records_ = false;
};

}  // namespace arcpost
