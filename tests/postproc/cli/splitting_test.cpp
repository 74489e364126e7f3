#include "postproc/cli/splitting.hpp"

#include "tests/support/test.hpp"

namespace arcpost::test {

TEST_CASE("The stand-in takes a command line apart as Boost.Program_options does") {
    const std::vector<std::string> pieces{
        "a.nc",     "-",           "--",    "-o",       "-oout", "-q",
        "-qj2",     "-qt",         "-x",    "-1.5",     "--to",  "--to=lines",
        "--verify", "--verify=no", "--tol", "--output", "",      "--start=X0 Y0",
        "-o=x",     "--set=1=2"};
    const CommandSpec& command = *find_command("convert");
    const auto outcome = [&](auto split, const std::vector<std::string>& words) -> std::string {
        try {
            std::string text;
            for (const cli::Given& given : split(command, words))
                text += given.name + "<" + given.value + "> ";
            return text;
        } catch (const UsageError&) {
            return "refused";
        }
    };
    CHECK(outcome(cli::split_by_table, {"-qj2", "a.nc", "--to=lines"}) ==
          "quiet<> jobs<2> <a.nc> to<lines> ");
    CHECK(outcome(cli::split_by_table, {"--to=", "lines"}) ==
          outcome(cli::split_by_boost, {"--to=", "lines"}));
    Random random(51);
    for (int trial = 0; trial < 2000; ++trial) {
        std::vector<std::string> words(1 + random.below(4));
        for (std::string& word : words) word = pieces[random.below(pieces.size())];
        CAPTURE(words);
        REQUIRE(outcome(cli::split_by_table, words) == outcome(cli::split_by_boost, words));
    }
}

}  // namespace arcpost::test
