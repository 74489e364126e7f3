#pragma once

#include <functional>
#include <istream>
#include <memory>
#include <optional>
#include <vector>

#include "parser/text/diagnostic.hpp"

namespace arcpost {

enum class Packing { text, gzip, binary_gcode, sliced_3mf };

/// A file, or one program in it.
struct Input {
    std::istream& stream;
    std::string name;
    std::string metadata{};  ///< what its container says of it, as comments
};

/// The programs in a file, whose packing is known by its contents. Plain text holds one.
class Container {
public:
    /// Throws ProgramError if a packed file is damaged anywhere, or past a limit; and IoError.
    Container(const Input& file, std::uint64_t max_unpacked);
    Container(const Container&) = delete;
    Container& operator=(const Container&) = delete;
    ~Container();

    Packing packing() const { return packing_; }
    std::size_t programs() const { return names_.size(); }
    /// Of a plate; empty where the file is the program.
    const std::string& part_name(std::size_t program) const { return names_[program]; }
    std::vector<Diagnostic> warnings() const;

    /// Of a packed file; 0 for text.
    std::uint64_t packed_size() const;
    /// How far through the file a place in a program's text is.
    std::uint64_t place_in_file(std::size_t program, std::uint64_t text_bytes) const;

    /// A program's text from its start, valid until the next call. Text from a pipe can be opened again only
    /// if `keep_for_rereading` came first.
    Input open(std::size_t program);
    void keep_for_rereading() { rereads_ = true; }

    /// Writes a file with the packing `wanted`, or else with this one's. `write` is given each program and a
    /// stream for its new text, and returns false to give up. Returns the bytes written if they were packed.
    std::optional<std::uint64_t> rewrite(
        std::ostream& output, std::optional<Packing> wanted,
        const std::function<bool(std::size_t program, std::ostream& text)>& write);

private:
    struct State;

    std::string name_;
    Packing packing_ = Packing::text;
    std::vector<std::string> names_{""};
    bool rereads_ = false;
    std::unique_ptr<State> state_;
};

}  // namespace arcpost
