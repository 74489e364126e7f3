#include "postproc/cli/commands.hpp"
#include "postproc/cli/system.hpp"

int main(int count, char** words) {
    using namespace arcpost::cli;
    return guarded([&] { return run_command(system::start(count, words)); });
}
