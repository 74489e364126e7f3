#include "parser/container/container.hpp"

#include <fmt/format.h>

#include "parser/container/decoded_stream.hpp"
#include "parser/text/rereadable.hpp"

namespace arcpost {
namespace {

Packing packing_of(std::string_view opening) {
    if (opening == "GCDE") return Packing::binary_gcode;
    if (opening == "PK\x03\x04" || opening == "PK\x05\x06") return Packing::sliced_3mf;
    return opening.starts_with("\x1F\x8B") ? Packing::gzip : Packing::text;
}

/// A stream that hands what it is given to a function.
class Sink : private std::streambuf {
public:
    explicit Sink(std::function<void(std::string_view)> take) : take_(std::move(take)), stream_(this) {
        stream_.exceptions(std::ios::badbit);
    }

    std::ostream& stream() { return stream_; }

private:
    std::streamsize xsputn(const char* bytes, std::streamsize count) override {
        take_({bytes, static_cast<std::size_t>(count)});
        return count;
    }

    std::function<void(std::string_view)> take_;
    std::ostream stream_;
};

class TextEncoder : public Encoder {
public:
    explicit TextEncoder(std::ostream& output) : output_(output) {}

    void write(std::string_view text) override { write_bytes(output_, text); }

private:
    std::ostream& output_;
};

}  // namespace

struct Container::State {
    std::optional<Rereadable> text;

    std::optional<PackedFile> file;
    std::unique_ptr<Format> format;
    std::vector<std::uint64_t> text_before{0};  ///< each program, and the end
    std::size_t surveyed = 0;                   ///< whose extent is at hand
    Extent extent;
    std::optional<DecodedStream> decoded;
};

Container::Container(const Input& file, std::uint64_t max_unpacked)
    : name_(file.name), state_(std::make_unique<State>()) {
    State& state = *state_;
    Rereadable& source = state.text.emplace(file.stream, file.name);
    packing_ = packing_of(source.opening());
    if (packing_ == Packing::text) return;
    PackedFile& packed = state.file.emplace(source.from_start(false), name_, max_unpacked);
    if (packing_ == Packing::gzip) state.format = open_gzip(packed);
    if (packing_ == Packing::binary_gcode) state.format = open_binary_gcode(packed);
    if (packing_ == Packing::sliced_3mf) state.format = open_3mf(packed);
    names_ = state.format->names();
    for (std::size_t program = 0; program < programs(); ++program) {
        state.extent =
            read_through(*state.format, state.surveyed = program, packed, state.text_before.back());
        state.text_before.push_back(state.text_before.back() + state.extent.size);
    }
}

Container::~Container() = default;

std::vector<Diagnostic> Container::warnings() const {
    std::vector<Diagnostic> found;
    for (const Fault& warning : state_->format ? state_->format->warnings() : std::vector<Fault>{})
        found.push_back(diagnose(Line::in(name_), warning, Severity::warning));
    return found;
}

std::uint64_t Container::packed_size() const { return state_->file ? state_->file->size() : 0; }

std::uint64_t Container::place_in_file(std::size_t program, std::uint64_t text_bytes) const {
    if (packing_ == Packing::text) return text_bytes;
    const std::vector<std::uint64_t>& before = state_->text_before;
    const double share =
        static_cast<double>(before[program] + text_bytes) / static_cast<double>(before.back() + 1);
    return static_cast<std::uint64_t>(share * static_cast<double>(packed_size()));
}

Input Container::open(std::size_t program) {
    State& state = *state_;
    if (!state.file) return {state.text.value().from_start(rereads_), name_};
    state.decoded.reset();
    if (std::exchange(state.surveyed, program) != program)
        state.extent = read_through(*state.format, program, *state.file, 0);
    const Comments comments = state.format->comments(false);
    return {state.decoded.emplace(*state.format, program, state.extent).stream(),
            names_[program].empty() ? name_ : fmt::format("{}[{}]", name_, names_[program]),
            comments.before + comments.after};
}

std::optional<std::uint64_t> Container::rewrite(
    std::ostream& output, std::optional<Packing> wanted,
    const std::function<bool(std::size_t program, std::ostream& text)>& write) {
    const Packing packing = wanted.value_or(packing_);
    if (packing == Packing::text && packing_ == Packing::text) {
        write(0, output);
        return std::nullopt;
    }
    std::uint64_t size = 0;
    Sink counted([&](std::string_view bytes) {
        write_bytes(output, bytes);
        size += bytes.size();
    });
    std::unique_ptr<Encoder> encoder;
    Comments comments;
    if (packing == packing_) {
        encoder = state_->format->encoder(counted.stream());
    } else {
        encoder = packing == Packing::gzip ? gzip_encoder(counted.stream())
                                           : std::make_unique<TextEncoder>(counted.stream());
        if (state_->format) comments = state_->format->comments(true);
    }
    Sink text([&](std::string_view bytes) { encoder->write(bytes); });
    encoder->write(comments.before);
    for (std::size_t program = 0; program < programs(); ++program) {
        if (!write(program, text.stream())) return size;
        encoder->end_program();
    }
    encoder->write(comments.after);
    encoder->finish();
    if (!output.flush()) throw IoError("cannot write the output");
    return size;
}

}  // namespace arcpost
