#include "tests/allocation/counter.h"
#include "tests/support/problems.h"

#include <fmt/core.h>

namespace kktlab::testing {
namespace {

/// On a valley so narrow that every method uses all the steps that it is given.
long allocationsOf(std::string_view method, int steps, solver::Observer* observer = nullptr) {
    const parser::ReadProblem valley =
        read(fmt::format("min 1e7(y - x^2)^2 + (1 - x)^2; x^2 + y^2 <= 9; x >= -2\n"
                         "start x = -1.2, y = 1\nmethod {}: max_iterations = {}",
                         method, steps));
    const solver::RunSpec& spec = valley.model->runs.front().spec;
    solver::Run run(*valley.problem, observer, {});
    run.begin(*spec.method);
    const long before = allocationCount();
    spec.method->solve(*valley.problem, valley.model->start(), spec.settings, run);
    EXPECT_EQ(run.iterations(), steps) << method;
    return allocationCount() - before;
}

TEST(StepLoop, AllocatesNothingUnlessRecorded) {
    for (const solver::Method* method : solver::allMethods()) {
        // It begins new attempts as it goes.
        if (method->name == "auto") continue;
        EXPECT_EQ(allocationsOf(method->name, 90), allocationsOf(method->name, 30)) << method->name;
    }
    solver::Recorder longer;
    solver::Recorder shorter;
    EXPECT_GT(allocationsOf("ipm", 90, &longer), allocationsOf("ipm", 30, &shorter));
}

} // namespace
} // namespace kktlab::testing
