#include "tests/support/programs.hpp"
#include "tests/support/shell.hpp"
#include "tests/support/test.hpp"

namespace arcpost::test {
namespace {

using namespace std::string_literals;

struct Job : Folder {
    std::string source = program("G0 X0 Y0");

    Job() {
        for (int line = 0; line < 40'000; ++line) source += "G2 I2 (ring)\n";
        write("part.ngc", source);
        write("out.ngc", "old");
    }

    void check_untouched(const Outcome& outcome, const std::string& reason) const {
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, has(reason));
        CHECK((read("part.ngc") == source));
        CHECK(read("out.ngc") == "old");
        CHECK(run("ls -A | grep -c '^.arcpost'").out == "0\n");
    }

    /// Root ignores permissions, so these run as nobody, on a copy of the command that nobody can reach.
    Outcome run_unprivileged(const std::string& words) const {
        return run(
            "cp \"$(command -v arcpost)\" ../arcpost; as=; [ $(id -u) = 0 ] && as='setpriv --reuid=65534 "
            "--regid=65534 --clear-groups'\n"
            "$as ../arcpost " +
            words);
    }
};

}  // namespace

TEST_CASE_METHOD(Job, "A full disk leaves the old files whole") {
    // A limit on file size fails a write in mid-file just as a full disk does, and needs no mount.
    check_untouched(run("ulimit -f 100; arcpost convert part.ngc -o out.ngc"), "File too large");
    check_untouched(run("ulimit -f 100; arcpost convert part.ngc --in-place --backup"), "File too large");
    check_untouched(run("arcpost convert part.ngc >/dev/full"), "No space left");
}

TEST_CASE_METHOD(Job, "A closed pipe is an error and not a success", "[command]") {
    check_untouched(run("set -o pipefail; arcpost convert part.ngc | head -c 10 >/dev/null"), "Broken pipe");
}

TEST_CASE_METHOD(Job, "An unreadable input and an unwritable folder change nothing") {
    run("cp part.ngc secret.ngc; chmod 0 secret.ngc; chmod 666 out.ngc part.ngc; chmod 777 .");
    check_untouched(run_unprivileged("convert secret.ngc -o out.ngc"),
                    "cannot read secret.ngc: Permission denied");
    run("chmod 555 .");
    check_untouched(run_unprivileged("convert part.ngc -o out.ngc"),
                    "cannot write out.ngc: Permission denied");
    check_untouched(run_unprivileged("convert part.ngc --in-place"), "Permission denied");
    run("chmod 755 .");
}

TEST_CASE_METHOD(Job, "An error late in the program leaves no output", "[command]") {
    write("late.ngc", source + "G2 I0\n");
    CHECK(run("arcpost convert late.ngc -o out.ngc || arcpost convert late.ngc -o new.ngc").status == 1);
    CHECK(read("out.ngc") == "old");
    CHECK(names() == std::vector<std::string>{"late.ngc", "out.ngc", "part.ngc"});
}

TEST_CASE_METHOD(Job, "A signal in mid-write leaves no partial output under the final name") {
    for (const auto& [signal, status] : {std::pair{"INT", 130}, {"TERM", 143}, {"KILL", 137}}) {
        CAPTURE(signal);
        // The input never ends, so the signal comes once part of the output is on disk.
        const Outcome outcome =
            run("set -m; rm -f ../fifo; mkfifo ../fifo; arcpost convert - -o out.ngc <../fifo & job=$!\n"
                "exec 3>../fifo; cat part.ngc >&3\n"
                "for try in $(seq 600); do [ -s .arcpost-* ] && break; sleep 0.05; done\n"
                "[ -s .arcpost-* ] && echo written; kill -"s +
                signal + " $job; wait $job; echo $?");
        CHECK(outcome.out == "written\n" + std::to_string(status) + "\n");
        CHECK(read("out.ngc") == "old");
        if (signal != "KILL"s) CHECK(names() == std::vector<std::string>{"out.ngc", "part.ngc"});
    }
}

#if !defined(_GLIBCXX_ASSERTIONS)  // set with the sanitizers, which reserve terabytes of address space
TEST_CASE_METHOD(Job, "Limits hold under a memory cap") {
    const std::string cap = "ulimit -v 120000; ";
    CHECK(run(cap + "arcpost convert part.ngc --verify -j 8 -o new.ngc").status == 0);
    CHECK_THAT(run(cap + "tr '\\0' x </dev/zero | arcpost convert -").err, has("longer than the limit"));
    CHECK_THAT(run(cap + "yes G0 | head -c 4000000 | tr -d '\\n' | arcpost convert -").err, has("limit"));
    write("huge.ngc", program("G0 X0 Y0 / G2 I900000000 P9999"));
    CHECK(run(cap + "arcpost convert huge.ngc --to lines").status == 1);
}

TEST_CASE_METHOD(Job, "Branches share the parameters that they do not change") {
    std::string branches = "G21 G90 F100\n";
    for (int index = 0; index < 3000; ++index) {
        const std::string label = "o" + std::to_string(index);
        branches += "#" + std::to_string(31 + index) + "=0\n" + label + " if [1]\nG0 X10 Y0\nG2 I-1\n" +
                    label + " endif\n";
    }
    write("branches.ngc", branches);
    CHECK(run("ulimit -v 65536; arcpost convert branches.ngc -j 1 -o new.ngc").status == 0);
}
#endif

}  // namespace arcpost::test
