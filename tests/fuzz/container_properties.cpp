#include <sstream>

#include "parser/container/container.hpp"
#include "parser/container/heatshrink.hpp"
#include "parser/container/meatpack.hpp"
#include "parser/text/line_reader.hpp"
#include "tests/fuzz/properties.hpp"

namespace arcpost::test {
namespace {

constexpr std::uint64_t max_unpacked = 200'000;

std::optional<std::string> meat_unpacked(std::string_view packed) {
    MeatUnpacker unpacker;
    std::string text;
    if (!unpacker.add_block(packed, text)) return std::nullopt;
    unpacker.finish(text);
    return text;
}

/// What MeatPack keeps of a text.
std::string without_blanks(std::string text) {
    std::erase(text, ' ');
    for (std::size_t at = 0; (at = text.find("\n\n", at)) != std::string::npos;) text.erase(at, 1);
    return text.substr(text.starts_with('\n') ? 1 : 0) + (text.empty() || text.ends_with('\n') ? "" : "\n");
}

std::string text_of(Container& file, std::size_t program) {
    const Input input = file.open(program);
    std::string text;
    for (std::string chunk(1000, '\0'); input.stream;)
        text.append(chunk, 0, read_some(input.stream, input.name, chunk.data(), chunk.size()));
    return text;
}

}  // namespace

void fuzz_heatshrink(std::string_view bytes) {
    for (const int window_bits : {11, 12}) {
        require(heatshrink_unpack(heatshrink_pack(bytes, window_bits), window_bits, bytes.size()) == bytes,
                "Heatshrink changes the bytes");
        const std::size_t size = bytes.empty() ? 0 : static_cast<unsigned char>(bytes[0]);
        const auto found = heatshrink_unpack(bytes.substr(bytes.empty() ? 0 : 1), window_bits, size);
        require(!found || found->size() == size, "Heatshrink gives another size than was asked");
    }
}

void fuzz_meatpack(std::string_view bytes) {
    if (const auto packed = meatpack(bytes)) {
        require(without_blanks(meat_unpacked(*packed).value_or("?")) == without_blanks(std::string(bytes)),
                "MeatPack changes more than blanks");
    }
    const std::string text = meat_unpacked(bytes).value_or("") + ";\n";
    if (const auto packed = meatpack(text))
        require(meat_unpacked(*packed) == text, "MeatPack changes what it has unpacked");
}

void fuzz_container(std::string_view bytes) {
    std::istringstream input{std::string(bytes)};
    std::stringstream output;
    std::vector<std::string> programs;
    try {
        Container file({input, "in"}, max_unpacked);
        file.rewrite(output, std::nullopt, [&](std::size_t program, std::ostream& text) {
            programs.push_back(text_of(file, program));
            return text.write(programs.back().data(), static_cast<std::streamsize>(programs.back().size()))
                .good();
        });
        std::ostringstream as_text;
        file.rewrite(as_text, Packing::text,
                     [](std::size_t /*program*/, std::ostream& /*text*/) { return true; });
    } catch (const ProgramError& error) {
        return require(*error.what() != '\0', "an error has no message");
    }
    Container again({output, "out"}, 10 * max_unpacked);
    require(again.programs() == programs.size() && again.warnings().empty(),
            "the new file has other plates, or a stale MD5");
    for (std::size_t program = 0; program < programs.size(); ++program)
        require(without_blanks(text_of(again, program)) == without_blanks(programs[program]),
                "packing changes a program");
}

}  // namespace arcpost::test
