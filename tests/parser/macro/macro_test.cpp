#include "tests/support/printed.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/shell.hpp"
#include "tests/support/test.hpp"

namespace arcpost::test {
namespace {

using namespace std::string_literals;

std::string flat(const std::string& lines, const std::string& options = "") {
    std::string text = replaced(converted(as_lines(lines), "--expand " + options), "\n", " / ");
    return text.substr(0, text.size() - 3);
}

bool converts(const std::string& lines) { return convert(program(lines)).ok(); }

}  // namespace

// Each expected value is what rs274 gives.
TEST_CASE("Operators and functions have LinuxCNC's precedence and values") {
    CHECK(flat("G0 X[-2**2] Y[2**3**2] Z[-7 MOD 3]") == "G0 X4 Y64 Z2");
    CHECK(flat("G0 X[1 OR 0 AND 0] Y[1 LT 2 EQ 1] Z[2+3*-4/8]") == "G0 X0 Y1 Z0.5");
    CHECK(flat("G0 X[1 EQ 1.00005] Y[1 GE 1.00005] Z[2 XOR 3]") == "G0 X1 Y0 Z0");
    CHECK(flat("G0 XROUND[-2.5] YFIX[-2.5] ZFUP[-2.5]") == "G0 X-3 Y-3 Z-2");
    CHECK(flat("g0 x-sin[30] y atan[1]/[-1] z[1/3]") == "g0 X-0.5 Y135 Z0.3333333");
    CHECK(flat("#1=2 #2=3 / G0 X##1 Y#[1+1] Z#40") == "G0 X3 Y3 Z0");
    CHECK(flat("#<A b>=2 / G0 X#<ab> YEXISTS[#<c>] Z#<_metric>") == "G0 X2 Y0 Z1");
    CHECK(flat("#3=15 / #3=6 G1 X#3 / Y#3") == "G1 X15 / Y6");
    CHECK(flat("G0 X1 Y1 / G1 @2 ^90 / ^180 / G91 @1") == "G0 X1 Y1 / G1 X0 Y2 / X-2 Y0 / G91 X-1 Y0");
    CHECK(flat("G0 X3 Y0 / G0 Y#5420 (debug, x #<_x>)") == "G0 X3 Y0 / G0 Y3 (debug, x 3.000000)");
}

TEST_CASE("Expanding runs every kind of flow") {
    CHECK(flat("o1 sub / G0 X#1 Y#2 / #3=9 / o1 return [4] / G0 Z9 / o1 endsub / #2=5 / o1 call [1] / G0 X#2 "
               "Y#3 Z#<_value>") == "G0 X1 Y0 / G0 X5 Y0 Z4");
    CHECK(flat("o1 while [#1 lt 4] / #1=[#1+1] / o2 if [#1 eq 1] / G0 X1 / o2 elseif [#1 eq 2] / o1 continue "
               "/ o2 elseif [#1 eq 3] / "
               "G0 X3 / o2 else / o1 break / o2 endif / G0 Y#1 / o1 endwhile") ==
          "G0 X1 / G0 Y1 / G0 X3 / G0 Y3");
    CHECK(flat("o1 do / #1=[#1+1] / G0 X#1 / o1 while [#1 lt 2] / o2 repeat [2] / o3 repeat [2] / Y1 / o3 "
               "endrepeat / o2 endrepeat") == "G0 X1 / G0 X2 / Y1 / Y1 / Y1 / Y1");
    CHECK(flat("o<f> sub / o1 if [#1 gt 0] / o<f> call [#1-1] / G0 X#1 / o1 endif / o<f> endsub / o<F> call "
               "[2]") == "G0 X1 / G0 X2");
    CHECK(flat("% / M98 P5 L2 / G0 Y#1 / M2 / O5 / #1=[#1+1] / G0 X#1 / M99 / %") ==
          "% / G0 X1 / G0 X2 / G0 Y2 / M2 / %");
    CHECK(flat("G21 F50 / o1 sub / M73 / G20 G91 F2 M8 / o1 endsub / o1 call") ==
          "G21 F50 / G20 G91 F2 M8 / G21 / G90 / F50 / M9");
    CHECK(flat("M70 / G18 / M72 / G0 X1") == "G18 / G17 / G0 X1");
}

TEST_CASE("M72 becomes the words that rs274 runs for it") {
    const auto restoring = [](const std::string& before, const std::string& between) {
        const std::string text = flat(before + " / M70 / " + between + " / (here) / M72");
        return text.substr(text.find("(here)") + 6);
    };
    CHECK(restoring("G17", "G18") == " / G17");
    CHECK(restoring("M3 S500", "T1 M6") == " / M3");
    CHECK(restoring("M4 S500", "M19") == " / M4");
    CHECK(restoring("M3 S500", "T1 M6 M3").empty());
    CHECK(restoring("G64 P0.1 Q0.05", "G61") == " / G64 P0.1 Q0.05");
    CHECK(restoring("G64", "G64 P0.3") == " / G64");
    CHECK(restoring("G61", "G64 P0.3") == " / G61");
    CHECK(restoring("G96 S100", "G97 S500") == " / G96 S100");
    CHECK(restoring("G41.1 D1", "G40") == " / G41");
    CHECK(restoring("G17", "G52 X5") == " / G92.2");
    CHECK(restoring("G92 X1", "G92.2") == " / G92.3");
    CHECK(restoring("G92 X1", "G92 X2").empty());
    CHECK(flat("F1 / M70 F3 S4 / F5 S6 / M72") == "F1 / F3 S4 / F5 S6 / F3 / S4");
    CHECK_FALSE(converts("G0 X0 Y0 / M70 / G92 X5 / M72 / G2 I1"));
    CHECK(converts("G0 X0 Y0 / G92 X1 / M70 / G92 X5 / M72 / G2 I1"));
    CHECK(restoring("M8", "M7").empty());
    CHECK(restoring("M7 / M8", "M9") == " / M7 / M8");
    CHECK(restoring("M48", "M50 P0") == " / M48");
    CHECK(restoring("M52 P1", "M52 P0 / M53 P0") == " / M52 P1 / M53 P1");
    CHECK(flat("G64 P1 / o1 sub / M73 / G64 P2 / o1 endsub / M70 / G64 P3 / o1 call / M72") ==
          "G64 P1 / G64 P3 / G64 P2 / G64 P3 / G64 P1");
}

TEST_CASE("A repeated polar step becomes one line a hole") {
    CHECK(flat("G0 X2 Y0 Z5 / G91 G81 ^90 R-4 Z-2 L3 F9") ==
          "G0 X2 Y0 Z5 / G91 G81 X-2 Y2 R-4 Z-2 F9 / X-2 Y-2 / X2 Y-2");
    CHECK(flat("G0 X2 Y0 Z5 / G91 G81 @1 R-4 Z-2 L3") == "G0 X2 Y0 Z5 / G91 G81 X1 Y0 R-4 Z-2 L3");
    const std::string holes = program("G0 X2 Y0 Z0 / G91 G81 ^60 R1 Z-2 L6");
    CHECK(verdict(holes, converted(holes, "--expand")) == "PASS");
    CHECK(verdict(holes, replaced(holes, "^60", "^50")) != "PASS");
    CHECK(verdict(holes, replaced(holes, "L6", "L5")) != "PASS");
    CHECK_THAT(refusal(replaced(holes, "L6", "L6 M2"), "--expand"), has("line of its own"));
    CHECK_THAT(refusal(replaced(holes, "L6", "L1000"), "--expand --max-steps 100"), has("limit of 100"));
    CHECK_THAT(refusal(replaced(holes, "X2", "X0"), "--expand"), has("no direction"));
    CHECK_THAT(refusal(program("G0 X0.1 Y0 / G91 X0.2 / X-0.3 / @5"), "--expand"), has("no direction"));
}

TEST_CASE("An arc after a repeated polar step starts over the last hole") {
    const std::string text =
        converted(program("G0 X2 Y0 Z0 / G91 G81 ^30 @1 R1 Z-2 L3 / G90 G0 Z1 / G3 X-5 Y0 J-5"),
                  "--to lines --max-sweep 45 -t 1");
    CHECK_THAT(text, has("G1 X-3.536 Y3.536\nG1 X-5 Y0\n"));
}

TEST_CASE("Each lathe cycle gets a flat copy of its profile") {
    const std::string turning =
        "G18 / o7 sub / G0 X#<_d> Z0 / G1 Z-5 / o7 endsub / #<_d>=4 / G71 Q7 X9 Z1 D1 / #<_d>=3 / G70 Q7 P1";
    CHECK(flat(turning) ==
          "G18 / o900001 sub / G0 X4 Z0 / G1 Z-5 / o900001 endsub / G71 Q900001 X9 Z1 D1 / "
          "o900002 sub / G0 X3 Z0 / G1 Z-5 / o900002 endsub / G70 Q900002 P1");
    const std::string source = program(turning);
    CHECK(verdict(source, converted(source, "--expand")) == "PASS");
    CHECK(verdict(source, replaced(converted(source, "--expand"), "X3", "X3.1")) != "PASS");
    CHECK_THAT(refusal(source, "--expand --dialect linuxcnc --target grbl"), has("as a subroutine"));
    CHECK_THAT(refusal(replaced(source, "G71 Q7", "G71 Q8"), "--expand"), has("not found"));
    CHECK_THAT(refusal(replaced(source, "G1 Z-5", "G3 Z-4 K-2"), "--expand"),
               has("profile of a lathe cycle"));
}

TEST_CASE("Under G93 a short move keeps its speed when its numbers are rounded") {
    // 0.0033333 for 1/300 is one part in 100000 short.
    CHECK(flat("G0 X0 / G93 G1 X[1/300] F60") == "G0 X0 / G93 G1 X0.0033333 F60.0006");
    CHECK(flat("G0 X0 / G93 G1 X[100/3] F60") == "G0 X0 / G93 G1 X33.3333333 F60");
    CHECK(flat("G0 X0 / G94 G1 X[1/300] F60") == "G0 X0 / G94 G1 X0.0033333 F60");
}

TEST_CASE("Computed increments do not drift") {
    const auto moves =
        read_moves(converted(program("G91 / o1 repeat [3000] / G1 X[1/3] / o1 endrepeat"), "--expand"), 0);
    CHECK(exact_sum(moves, 'X') == 1'000'000'000'000);
    CHECK(flat("G91 G81 X[1/3] R1 Z-1 L30 / G0 X[1]") == "G91 G81 X0.3333333 R1 Z-1 L30 / G0 X1.000001");
}

TEST_CASE("An arc keeps its place when it is the same on every run") {
    const std::string body =
        "o1 sub / G91 G17 / G2 X4 I2 / G90 / o1 endsub / G0 X0 Y0 / o1 call / G0 X9 / o1 call";
    const std::string text = converted(program(body));
    CHECK_THAT(text, has("o1 sub\nG91 G17\nG5 ") && has("G0 X9\no1 call\n"));
    CHECK(verdict(program(body), text) == "PASS");

    CHECK(converts("o1 while [#1 lt 5] / G1 Z-#1 / G0 X1 Y0 / G2 I-1 / #1=[#1+1] / o1 endwhile"));
    CHECK(converts("G0 X1 Y0 / o1 while [1] / G2 I-1 / o1 endwhile"));
    CHECK(converts("G0 X0 Y0 / G91 / o1 repeat [3] / G1 X1 / o1 endrepeat / G90 / G2 X5 I1"));
    CHECK(converts("G0 X0 Y0 / o1 if [#5070] / G0 Z1 / o1 else / G0 Z2 / o1 endif / G2 I1"));
    CHECK(converts("G0 X0 Y0 / o1 if [0] / G2 I1 / o1 endif"));
    CHECK(converts("G0 X0 Y0 / M98 P1 L3 / M30 / O1 / G2 I1 / M99"));
}

TEST_CASE("An arc that can differ between runs is unconvertible and the hint offers --expand") {
    for (const char* lines :
         {"o1 sub / G2 I1 / o1 endsub / G0 X0 Y0 / o1 call / G0 X9 / o1 call",
          "o1 sub / G91 G2 I#1 / o1 endsub / o1 call [1] / o1 call [2]",
          "G0 X0 Y0 Z0 / o1 repeat [2] / G2 I1 / G0 X3 / o1 endrepeat",
          "G0 X0 Y0 / o1 repeat [2] / G0 X0 Y0 / G2 I1 / G20 / o1 endrepeat",
          "G0 X0 Y0 / o1 if [#5070] / G0 X1 / o1 endif / G2 I1",
          "G0 X0 Y0 / M98 P1 L2 / M30 / O1 / G2 I1 / G0 X4 / M99", "o1 sub / G0 X0 Y0 / G2 I1 / o1 endsub",
          "o<elsewhere> call / G0 X0 Y0 / G2 I1", "G0 X#100 Y0 / G2 I1"}) {
        CAPTURE(lines);
        CHECK_THAT(refusal(program(lines)), has("--expand"));
        CHECK(converted(program(lines), "--keep-unconvertible") == program(lines));
    }
}

TEST_CASE("Converting an arc that rests on parameters warns once") {
    const Converted result = convert(program("#1=10 / G0 X#1 Y0 / G3 X0 Y#1 I-#1 / G3 X-#1 Y0 J-#1"));
    CHECK(occurrences(result.messages, "no longer move it") == 1);
    CHECK_THAT(result.text, has("#1=10\nG0 X#1 Y0\nG5 X0 Y10 "));
}

TEST_CASE("What only the machine knows needs --set") {
    CHECK_THAT(refusal(as_lines("#1=[#5063+1] / G0 Z#1"), "--expand"),
               has("in:2:4") && has("#5063") && has("--set"));
    CHECK_THAT(refusal(as_lines("o1 if [#<_hal[probe.in]>] / o1 endif"), "--expand"),
               has("#<_hal[probe.in]>"));
    CHECK(flat("#1=[#5063+1] / G0 Z#1 X#<_ini[a]b>", "--set 5063=2.5 --set #<_INI[A]B>=-1") == "G0 Z3.5 X-1");
    CHECK(verdict(as_lines("#1=[#5063+1] / G0 Z#1"), as_lines("#2=[#5063+1] / G0 Z#2")) == "PASS");
    CHECK(verdict(as_lines("#1=[#5063+1] / G0 Z#1"), as_lines("#1=[#5063+2] / G0 Z#1")) != "PASS");
}

TEST_CASE("Faults in a parametric program name their line") {
    for (const char* value : {"[1/0]", "[1 MOD 0]", "SQRT[-1]", "LN[0]", "ACOS[2]", "[-8**0.5]", "EXP[9999]",
                              "#<never>", "#1.5", "[1+]", "[1"}) {
        CAPTURE(value);
        CHECK_THAT(refusal(as_lines("G0 X0 / G0 X"s + value), "--expand"), has("in:2:4: error"));
    }
    CHECK_THAT(refusal(as_lines("o1 if [1] / o2 endif")), has("in:2:1") && has("line 1"));
    CHECK_THAT(refusal(as_lines("G0 X0 / o1 while [1]")), has("never closed"));
}

TEST_CASE("Runaway programs meet stated limits") {
    CHECK_THAT(refusal(as_lines("o1 while [1] / o1 endwhile"), "--expand --max-steps 1000"),
               has("--max-steps"));
    CHECK_THAT(refusal(as_lines("o1 sub / o1 call / o1 endsub / o1 call"), "--expand"),
               has("--max-call-depth"));
    CHECK_THAT(refusal(program("G0 X0 Y0 / o1 while [1] / G2 I90 / o1 endwhile"),
                       "--expand --to lines --max-output 1M"),
               has("--max-output"));
    CHECK_THAT(refusal("G0 X" + std::string(100'000, '['), "--expand"), has("--max-nesting"));
    CHECK_THAT(refusal("G0 X" + std::string(100'000, '#') + "1", "--expand"), has("--max-nesting"));
    CHECK_THAT(refusal(as_lines("G0 X1 / M99"), "--expand"), has("without end"));
    CHECK(flat("G0 X" + std::string(150, '[') + "1" + std::string(150, ']'), "--max-nesting 200") == "G0 X1");
}

TEST_CASE("A subroutine name reaches no file outside the given folders") {
    const Folder folder;
    folder.write("subs/hole.ngc", "%\no<hole> sub\nG0 X#1\no<hole> endsub\nM2\n%\n");
    folder.write("secret.ngc",
                 "o<../secret> sub\nG0 X7\no<../secret> endsub\no<link> sub\nG0 X7\no<link> endsub\n");
    std::filesystem::create_symlink("../secret.ngc", folder.path() / "subs/link.ngc");
    const std::string option = "--subroutine-path " + (folder.path() / "subs").string();
    CHECK(flat("o<Hole> call [3]", option) == "G0 X3");
    for (const std::string& name : {"../secret"s, "link"s, (folder.path() / "secret").string()}) {
        CHECK_THAT(refusal("o<" + name + "> call\n", "--expand " + option), has("--subroutine-path"));
    }
}

TEST_CASE("A long program with subroutines is spooled without loss") {
    std::string moves;
    for (int line = 0; line < 120'000; ++line)
        moves += "G1 X" + std::to_string(line) + " (a remark that fills the spool)\n";
    CHECK((converted("M98 P1\n" + moves + "M98 P1\nM2\nO1\nG0 Z1\nM99\n", "--expand") ==
           "G0 Z1\n" + moves + "G0 Z1\nM2\n"));
}

}  // namespace arcpost::test
