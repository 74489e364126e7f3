// gzip and 3MF, against the system's own tools.

#include "tests/support/programs.hpp"
#include "tests/support/shell.hpp"
#include "tests/support/test.hpp"

namespace arcpost::test {
namespace {

const std::string plate = ";FLAVOR:Marlin\nG21\nG90\nM83\nG1 X10 Y0 F900\nG3 X0 Y10 I-10 J0 E1\n";

struct Project : Folder {
    /// The first plate's MD5 comes before it, and the second's is stale.
    bool pack(const std::string& second_plate, const std::string& zip_options = "") const {
        if (!has_program("zip") || !has_program("unzip")) return false;
        run("mkdir -p Metadata 3D");
        write("Metadata/plate_1.gcode", plate);
        write("Metadata/plate_2.gcode", second_plate);
        write("Metadata/plate_2.gcode.md5", std::string(32, '0'));
        write("3D/model.model", std::string(3000, 'm'));
        run("rm -f p.3mf; md5sum <Metadata/plate_1.gcode | head -c 32 >Metadata/plate_1.gcode.md5; zip -q " +
            zip_options +
            " p.3mf 3D 3D/model.model Metadata/plate_1.gcode.md5 Metadata/plate_1.gcode "
            "Metadata/plate_2.gcode "
            "Metadata/plate_2.gcode.md5");
        return true;
    }
};

}  // namespace

TEST_CASE_METHOD(Folder, "gzip goes in and out by files and by pipes", "[command]") {
    write("a.gcode", plate);
    CHECK(run("set -e; arcpost convert a.gcode -o plain.gcode; gzip -k a.gcode;"
              "cat a.gcode.gz | arcpost convert - | gunzip | cmp - plain.gcode;"
              "arcpost convert a.gcode.gz --verify -o text.gcode; cmp text.gcode plain.gcode;"
              "arcpost convert a.gcode --verify -o new.gz; gunzip <new.gz | cmp - plain.gcode;"
              "arcpost verify a.gcode.gz new.gz;"
              "(head -3 a.gcode | gzip; tail -n +4 a.gcode | gzip; head -c 9 /dev/zero) | arcpost verify - "
              "plain.gcode")
              .status == 0);
    CHECK_THAT(run("gzip <a.gcode.gz | arcpost check -").err, has("inside another container"));
}

TEST_CASE_METHOD(
    Folder, "A long gzip file shows its firmware at its end and is read under both block-delete states") {
    std::string text = "G21\nG90\nG1 X0 Y0 F900\n";
    for (int line = 0; line < 60'000; ++line) text += "G1 X" + std::to_string(line % 97) + "\n";
    write("a", text + "G1 X1 E1\n; gcode_flavor = klipper\n");
    write("b", text + "/G1 X5\nG91 G1 Y1\n");
    CHECK_THAT(run("gzip <a | arcpost check -").out, has("no faults for klipper"));
    CHECK_THAT(run("gzip -k b; arcpost verify b.gz - <b.gz").out,
               has("PASS") && has("block delete off and on"));
}

TEST_CASE_METHOD(Folder, "A damaged or endless gzip file is refused with nothing written", "[command]") {
    write("a.gcode", plate);
    const std::string packed = run("gzip <a.gcode").out;
    for (std::size_t size = 2; size < packed.size(); ++size) {
        const Converted result = convert(packed.substr(0, size));
        CHECK_THAT(result.messages, has("cut off"));
        CHECK(result.text.empty());
    }
    std::string changed = packed;
    changed[changed.size() - 6] ^= 1;
    CHECK_THAT(refusal(changed), has("checksum is wrong"));
    CHECK_THAT(refusal(packed + "more"), has("cannot be unpacked"));
    CHECK_THAT(refusal(packed, "--max-unpacked 20"), has("raise --max-unpacked"));
    CHECK_THAT(run("head -c 20000000 /dev/zero | gzip -1 | arcpost check -").err,
               has("longer than the limit"));
}

TEST_CASE_METHOD(Project, "Every plate of a 3MF is converted and gets a new MD5", "[command]") {
    for (const std::string zip_options : {"", "-0", "-fz", "-fd"}) {
        if (!pack(replaced(plate, "E1", "E2"), zip_options)) return;
        const Outcome outcome = run("cp p.3mf slicer.tmp; arcpost convert --in-place --verify slicer.tmp");
        CAPTURE(zip_options, outcome.err);
        REQUIRE(outcome.status == 0);
        CHECK_THAT(outcome.err, has("stored for plate_2.gcode does not match") &&
                                    !has("stored for plate_1") && has("2 arcs"));
        CHECK(run("unzip -tq slicer.tmp").status == 0);
        CHECK(run("unzip -Z1 slicer.tmp").out == run("unzip -Z1 p.3mf").out);
        CHECK(run("unzip -v slicer.tmp | grep 3D/").out == run("unzip -v p.3mf | grep 3D/").out);
        for (const std::string name : {"Metadata/plate_1.gcode", "Metadata/plate_2.gcode"}) {
            CHECK(run("unzip -p slicer.tmp " + name).out == converted(read(name)));
            CHECK(run("unzip -p slicer.tmp " + name + ".md5").out ==
                  run("unzip -p slicer.tmp " + name + " | md5sum | head -c 32 | tr a-f A-F").out);
        }
        CHECK_THAT(run("cat slicer.tmp | arcpost check -").err, !has("MD5"));
    }
}

TEST_CASE_METHOD(Project, "A fault or a difference names its plate", "[command]") {
    if (!pack(plate + "G2 X5 Y5 I0 J0\n")) return;
    const Outcome outcome = run("arcpost convert p.3mf");
    CHECK(outcome.status == 1);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, has("p.3mf[plate_2.gcode]:7:"));
    pack(plate);
    run("cp p.3mf good.3mf");
    pack(replaced(plate, "E1", "E2"));
    CHECK_THAT(run("arcpost verify good.3mf p.3mf").out, has("FAIL") && has("p.3mf[plate_2.gcode]:6"));
    CHECK_THAT(run("arcpost verify p.3mf Metadata/plate_1.gcode").err, has("the original has 2 plates"));
    CHECK(run("arcpost convert p.3mf -o one.gcode").status == 2);
    CHECK(run("zip -qd p.3mf '*plate_2*' && arcpost convert p.3mf --verify -o one.gcode").status == 0);
    CHECK(read("one.gcode") == converted(plate));
}

TEST_CASE_METHOD(Project, "A 3MF that is unsliced or damaged or too large is refused", "[command]") {
    if (!pack(plate, "-0")) return;
    const std::string archive = read("p.3mf");
    CHECK_THAT(refusal(archive.substr(0, archive.size() / 2)), has("cut off"));
    CHECK_THAT(refusal(replaced(archive, "mmmm", "mmmn")), has("checksum of the entry 3D/model.model"));
    CHECK_THAT(refusal(replaced(archive, "I-10", "I-11")),
               has("checksum of the entry Metadata/plate_1.gcode"));
    CHECK_THAT(refusal(replaced(archive, "plate_2", "plate_1")), has("two entries named"));
    CHECK_THAT(refusal(archive, "--max-unpacked 2K"), has("raise --max-unpacked"));
    CHECK_THAT(run("zip -q - 3D/model.model | arcpost check -").err, has("must be sliced first"));
    CHECK_THAT(run("zip -qP word - Metadata/plate_1.gcode | arcpost check -").err, has("encrypted"));
    CHECK_THAT(run("mkdir many; cd many; seq 10000 | xargs touch; zip -qr ../many.zip . ../p.3mf; arcpost "
                   "check ../many.zip")
                   .err,
               has("limit of 10000 entries"));
}

TEST_CASE_METHOD(Project, "An entry's name is only a name", "[command]") {
    if (!pack(plate)) return;
    write("odd.3mf", replaced(read("p.3mf"), "Metadata/plate_1", "../../../plate_1"));
    const std::vector<std::string> before = names();
    CHECK(run("arcpost convert --in-place odd.3mf").status == 0);
    CHECK(names() == before);
    CHECK_THAT(run("unzip -Z1 odd.3mf").out, has("../../../plate_1.gcode\n"));
}

}  // namespace arcpost::test
