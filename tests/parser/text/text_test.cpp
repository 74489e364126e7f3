#include "parser/syntax/block_parser.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/test.hpp"

namespace arcpost::test {
namespace {

using namespace std::string_literals;

std::string quarter() { return program("G0 X10 Y0 / G3 X0 Y10 I-10 J0 / G1 X-1"); }

std::string utf16(const std::u16string& text, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : text)
        bytes += {static_cast<char>(unit >> (big_endian ? 8 : 0)),
                  static_cast<char>(unit >> (big_endian ? 0 : 8))};
    return bytes;
}

}  // namespace

TEST_CASE("An arc reads the same however it is typed") {
    const std::string expected = "G5 X0 Y10 I0 J5.5192 P5.5192 Q0";
    for (const char* arc : {"G3 X0 Y10 I-10 J0", "g3x0y10i-10j0", "G03 X0 Y1 0 I - 1 0.",
                            "G3.0 Y10 X0 I-10.000 J+.0", "G3\tX0\tY10\tI-10",
                            "G 3 X 0 Y 10 I-010.00000000000000000000", "G3 X0 Y10 R10", "X0 Y10 R+10. G3"}) {
        CAPTURE(arc);
        CHECK(lines_of(converted(program("G0 X10 Y0 / "s + arc))).back() == expected);
    }
}

TEST_CASE("Numbers of every length read as strtod reads them") {
    Random random(21);
    const auto digits = [&] {
        std::string text(random.below(random.one_in(4) ? 19 : 6), '0');
        for (char& digit : text) digit = static_cast<char>('0' + random.below(10));
        return text;
    };
    const std::array signs{"", "-", "+"};
    const std::array followers{"", "Y", " Y", "(\xFF)Y", "\tY"};
    Block block;
    for (int trial = 0; trial < 20'000; ++trial) {
        const std::string whole = digits();
        const std::string fraction = random.one_in(4) ? "" : "." + digits();
        if (whole.empty() && fraction.size() < 2) continue;
        const std::string number = signs[random.below(signs.size())] + whole + fraction;
        const std::string follower = followers[random.below(followers.size())];
        const std::string line = "X" + number + follower + (follower.empty() ? "" : "1" + digits());
        CAPTURE(line);
        parse_block(line, linuxcnc_dialect(), block);
        REQUIRE(block.words.size() == (follower.empty() ? 1 : 2));
        const Word& word = block.words[0];
        REQUIRE(std::tuple(word.value, word.span.end, word.has_point, word.decimals) ==
                std::tuple(std::strtod(number.c_str(), nullptr), number.size() + 1, !fraction.empty(),
                           std::max<std::size_t>(fraction.size(), 1) - 1));
    }
}

TEST_CASE("A number has no exponent or other form") {
    for (const char* word : {"X1e1", "X1E-3", "X0x10", "Xinf", "Xnan", "X1.2.3", "X", "X-", "X.", "X1 X2"}) {
        CAPTURE(word);
        CHECK_THAT(refusal(program("G0 "s + word + " Y0 / G3 X0 Y10 I-10")), has("in:3:"));
    }
}

TEST_CASE("Typing mistakes are named") {
    CHECK_THAT(refusal(program("G1 X1,5 Y2")), has("in:3:6: error: a comma in a number"));
    CHECK_THAT(refusal(program("G1\xC2\xA0X1")), has("no-break"));
    CHECK_THAT(refusal(program("G1 X\xE2\x88\x92"
                               "1")),
               has("typographic minus"));
    CHECK_THAT(refusal(program("G1 X\x96"
                               "1"),
                       "--dialect marlin"),
               has("typographic minus"));
    CHECK_THAT(refusal(program("G1 X1,5 E2"), "--dialect klipper"), has("comma"));
    CHECK_THAT(refusal(program("G1\xC2\xA0X1"), "--dialect marlin"), has("no-break"));
    CHECK_THAT(refusal(program("\xC2\xA0G1 X1"), "--dialect marlin"), has("no-break"));
    CHECK_THAT(refusal(program("G1 X1 (open")), has("never closed"));
    CHECK(convert(program("G1 X1 (open"), "--dialect grbl").ok());
    CHECK(convert(program("(a (nested) remark, 1,5)")).ok());
}

TEST_CASE("Line ends and padding and code pages come out as they went in") {
    const std::string clean = converted(quarter(), "--to lines");
    for (const char* ending : {"\r\n", "\r"}) {
        CHECK(converted(replaced(quarter(), "\n", ending), "--to lines") == replaced(clean, "\n", ending));
    }
    for (const std::string& before : {"\xEF\xBB\xBF"s,
                                      "(Gr\xF6\xDF"
                                      "e)\r\n"s,
                                      "; \x83\x65\x83\x58\x83\x67\r"s}) {
        CHECK(converted(before + quarter(), "--to lines") == before + clean);
    }
    for (const std::string& after : {"\x1A"s, std::string(700, '\0'), "M2"s})
        CHECK(converted(quarter() + after, "--to lines") == clean + after);

    const std::string unended = converted("G21\r\nG0 X10 Y0\r\nG3 X0 Y10 I-10\x1A", "--to lines -t 1");
    CHECK(unended == "G21\r\nG0 X10 Y0\r\nG1 X7.071 Y7.071\r\nG1 X0 Y10\x1A");
    CHECK(converted("").empty());
}

TEST_CASE("UTF-16 of either order stays UTF-16") {
    // Long enough to cross the reader's buffer, with a pair of surrogates and a lone one.
    std::u16string remarks;
    for (int line = 0; line < 20'000; ++line)
        remarks += u"(\u00e9\U0001F600" + std::u16string(1, 0xD800) + u"x)\r\n";
    const std::string source = quarter();
    const std::string clean = converted(source);
    for (const bool big_endian : {false, true}) {
        for (const std::u16string& mark : {u"\uFEFF"s, u""s}) {
            const auto whole = [&](const std::string& ascii) {
                return utf16(mark + std::u16string(ascii.begin(), ascii.end()) + remarks, big_endian);
            };
            CHECK((converted(whole(source)) == whole(clean)));
        }
    }
}

TEST_CASE("A CRLF that straddles the reader's buffer is one line end") {
    const std::string filler = ";" + std::string((std::size_t{256} << 10) - 2, 'x') + "\r\n";
    CHECK_THAT(refusal(filler + "G1 X1,5\r\n"), has("in:2:"));
}

TEST_CASE("Binary files get one message that says what they are") {
    CHECK_THAT(refusal("GCDE\x01\0\0\0"s), has("binary G-code"));
    CHECK_THAT(refusal("PK\x03\x04zip"), has("3MF"));
    CHECK_THAT(refusal("\x1F\x8B\x08"), has("gzip"));
    CHECK(convert("GCDE\n\n\x01\n\x02").diagnostics.errors() == 1);
}

TEST_CASE("Input past the stated limits is refused") {
    CHECK_THAT(refusal(std::string(5 << 20, ';')), has("longer than the limit"));
    CHECK_THAT(refusal(program("G0 X" + std::string(400, '9'))), has("limit of 1e9"));
    CHECK_THAT(refusal(program("G0 X0 Y0 / G2 X1 I99999999999")), has("limit of 1e9"));
    CHECK_THAT(refusal(program("G0 X0 Y0 / G2 I1 P10001")), has("10000 turns"));
    CHECK_THAT(refusal(program("G0 X0 Y0 / G2 I100000 P10000"), "--to lines"), has("5000000 pieces"));
}

}  // namespace arcpost::test
