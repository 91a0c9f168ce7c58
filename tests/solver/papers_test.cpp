// Each paper's own claims.

#include "solver/methods/rescaling/transformation.h"
#include "solver/report/explanation.h"
#include "tests/support/problems.h"

namespace kktlab::testing {
namespace {

using solver::Finding;
using solver::Role;
using solver::StepKind;

/// The method's own error after each step that changed it.
std::vector<double> errorsOf(const solver::Trace& trace) {
    std::vector<double> errors;
    for (Index k = 0; k < trace.size(); ++k)
        if (errors.empty() || trace.value(k, Role::Progress) != errors.back())
            errors.push_back(trace.value(k, Role::Progress));
    return errors;
}

std::string hardCase(const std::string& name) {
    return fileText(sourcePath("tests/fixtures/hard/" + name + ".nlp"));
}

TEST(Ipm, AsPublishedGivesTheReferenceIteratesOnHs022) {
    const solver::Trace trace = solve(hs022, "ipm: as_published").trace;
    const std::array<std::array<double, 2>, 3> iterates{
        {{0.9547413793, 0.8168103448}, {0.8893215860, 0.9376847039}, {0.9702232465, 0.9747324216}}};
    for (Index k = 0; k < 3; ++k)
        for (const Index j : {0, 1})
            EXPECT_NEAR(trace.x(k + 1, j), iterates.at(k).at(j), 1e-10);
    EXPECT_EQ(trace.value(0, Role::Progress), 5);
    EXPECT_NEAR(trace.value(1, Role::Progress), 1.0688586876, 1e-10);
    for (Index k = 0; k < trace.size(); ++k)
        EXPECT_THAT(trace.step(k).safeguards, ::testing::IsEmpty());
}

TEST(PrimalDual, EndsAtAQuadraticRate) {
    for (const char* method : {"ipm", "ipm: as_published", "pdep", "pdep: as_published"}) {
        for (const std::string_view text : {hs022, corner, hs071}) {
            SCOPED_TRACE(std::string(method) + " on " + std::string(text));
            const Solved solved = solve(text, method);
            ASSERT_EQ(solved.result.verdict.finding, Finding::Optimal);
            int checked = 0;
            const std::vector<double> errors = errorsOf(solved.trace);
            for (std::size_t k = 1; k < errors.size(); ++k) {
                if (errors[k - 1] > 2e-3) continue;
                EXPECT_LE(errors[k], std::max(60 * errors[k - 1] * errors[k - 1], 1e-12));
                ++checked;
            }
            EXPECT_GE(checked, 1);
        }
    }
}

TEST(Ipm, SolvesWaechterAndBieglersExampleWhereThePureMethodFails) {
    const std::string text = hardCase("waechter-biegler");
    for (const char* method : {"ipm", "ipm: as_published"})
        EXPECT_NEAR(solve(text, method).result.x[0], 1, 1e-6) << method;
    const solver::Result pure = solve(text, "ipm: variant = pure").result;
    EXPECT_LT(pure.x[0], 0);
    EXPECT_FALSE(pure.verdict.feasible);
}

TEST(Ipm, EndsAtAMinimiserOfTheViolationInTheLocalTrap) {
    for (const char* method : {"ipm", "ipm: as_published"}) {
        const solver::Result result = solve(hardCase("local-trap"), method).result;
        // (x² − x)² + (x − 1e-5)² is least at about half of 1e-5.
        EXPECT_NEAR(result.x[0], 5e-6, 1e-7) << method;
        EXPECT_EQ(result.verdict.finding, Finding::Infeasible);
    }
}

TEST(Ipm, LeavesTheFeasibleSetFromAFeasibleStart) {
    const Solved solved = solve(corner, "ipm");
    EXPECT_EQ(solved.trace.summary(0).error.infeasibility, 0);
    EXPECT_GT(solved.trace.summary(2).error.infeasibility, 0.1);
    EXPECT_THAT(solver::explainStep(*solved.read.problem, solved.trace, 2).outside,
                ::testing::HasSubstr("x violates disc"));
}

TEST(Ipm, InTheJournalWaitsForAMultiplierUpdateAfterALineSearch) {
    const auto retries = [](const char* method) {
        const solver::Trace trace = solve(corner, method).trace;
        int count = 0;
        for (Index k = 1; k < trace.size(); ++k)
            count += trace.summary(k - 1).kind == StepKind::LineSearch &&
                             trace.step(k).tests.front().test->line->number == "11"
                         ? 1
                         : 0;
        return count;
    };
    EXPECT_EQ(retries("ipm: variant = journal"), 0);
    EXPECT_GT(retries("ipm: variant = preprint"), 0);
}

TEST(Pdep, LetsPassiveMultipliersVanishAtLeastQuadratically) {
    const solver::Trace trace = solve(corner, "pdep: k = 1, scaling = off").trace;
    int updates = 0;
    for (Index k = 1; k < trace.size(); ++k) {
        const double before = trace.multiplier(k - 1, 2);
        const double after = trace.multiplier(k, 2);
        if (after == before || before < 1e-19) continue;
        EXPECT_LE(after, before * before);
        ++updates;
    }
    EXPECT_GE(updates, 3);
}

TEST(Pdep, SortsItsMultipliersByTheErrorAtThePresentPoint) {
    // From a separate implementation of the uncondensed system (47).
    const solver::Trace trace =
        solve("min (x - 2.5)^2 + 3(y - 1.5)^2; x^2/4 + y^2 <= 1; start x = -1, y = -0.3",
              "pdep: as_published")
            .trace;
    EXPECT_NEAR(trace.x(2, 0), 1.54664, 1e-5);
    EXPECT_NEAR(trace.x(2, 1), 0.77538, 1e-5);
}

TEST(Pdep, LocalMethodTakesOnlyWholeSteps) {
    const Solved solved = solve(
        "minimize (x1 - 2)^2 + (x2 - 1)^2; x1 + x2 <= 2; x2 >= x1^2; start x1 = 1.1, x2 = 0.9",
        "pdep: variant = local");
    EXPECT_EQ(solved.result.verdict.finding, Finding::Optimal);
    for (Index k = 1; k < solved.trace.size(); ++k) {
        EXPECT_EQ(solved.trace.summary(k).kind, StepKind::PrimalDual);
        EXPECT_DOUBLE_EQ(solved.trace.value(k, Role::Penalty),
                         1 / solved.trace.value(k, Role::Progress));
    }
}

TEST(Transformations, HaveThePropertiesOfSectionThree) {
    using namespace solver::rescaling;
    for (std::size_t index = 0; index < transformNames.size(); ++index) {
        const auto psi = [index](double t) {
            return transformed(static_cast<Transform>(index), t);
        };
        EXPECT_EQ(psi(0).value, 0);
        EXPECT_DOUBLE_EQ(psi(0).slope, 1);
        for (const double t : {-30.0, -0.5, -0.2, 0.7, 9.0}) {
            constexpr double h = 1e-6;
            EXPECT_GT(psi(t).slope, 0);
            EXPECT_LT(psi(t).curvature, 0);
            EXPECT_NEAR((psi(t + h).value - psi(t - h).value) / (2 * h), psi(t).slope, 1e-5);
            EXPECT_NEAR((psi(t + h).slope - psi(t - h).slope) / (2 * h), psi(t).curvature, 1e-4);
        }
        EXPECT_TRUE(std::isfinite(psi(1e60).value + psi(-1e60).value));
        for (const std::string method : {"pdep", "nr"})
            EXPECT_NEAR(
                solve(hs071, method + ": transform = " + std::string(transformNames.at(index)))
                    .result.objective,
                17.0140173, 1e-6);
    }
}

TEST(Nr, ConvergesLinearlyAndFasterForLargerK) {
    const auto lastRatios = [](const std::string& k) {
        const solver::Trace trace =
            solve(hs022, "nr: as_published, tolerance = 1e-10, k = " + k).trace;
        std::vector<double> errors;
        for (Index step = 0; step < trace.size(); ++step) {
            EXPECT_EQ(trace.value(step, Role::Penalty), std::stod(k));
            if (trace.summary(step).kind == StepKind::MultiplierUpdate)
                errors.push_back(std::abs(trace.multiplier(step, 0) - 2.0 / 3));
        }
        return std::pair(errors.rbegin()[1] / errors.rbegin()[2],
                         errors.rbegin()[2] / errors.rbegin()[3]);
    };
    const auto [slow, slowBefore] = lastRatios("3");
    const auto [fast, fastBefore] = lastRatios("30");
    EXPECT_NEAR(slow, slowBefore, 0.1 * slow);
    EXPECT_NEAR(fast, fastBefore, 0.1 * fast);
    EXPECT_LT(slow, 0.5);
    EXPECT_LT(fast, slow / 5);
}

TEST(Bfgs, StaysStrictlyFeasibleKeepsTheSecantEquationAndEndsWithUnitSteps) {
    for (const char* method : {"bfgs", "bfgs: as_published"}) {
        const Solved solved = solve(corner, method);
        const solver::Trace& trace = solved.trace;
        ASSERT_EQ(solved.result.verdict.finding, Finding::Optimal);
        EXPECT_EQ(solved.result.evaluations.hessians, 0);
        const solver::Quantity& secant = **std::ranges::find(
            trace.summary(0).method->quantities, "secant_error", &solver::Quantity::name);
        for (Index k = 1; k < trace.size(); ++k) {
            EXPECT_GT(trace.step(k).rows.minCoeff(), 0);
            EXPECT_LT(trace.value(k, secant), 1e-10);
        }
        for (Index k = trace.size() - 4; k < trace.size(); ++k)
            EXPECT_EQ(trace.value(k, Role::StepLength), 1);
    }
}

TEST(FeasibleMethods, ShowPhaseOneAndKeepLinearEqualities) {
    for (const char* method : {"bfgs", "barrier"}) {
        const Solved solved =
            solve("minimize x^2 + y^2 + z^2; x + y + z = 3; 2x + 2y + 2z = 6; x >= 2; start x = -4",
                  method);
        EXPECT_EQ(solved.trace.summary(0).kind, StepKind::Start);
        EXPECT_EQ(solved.trace.x(0, 0), -4);
        EXPECT_EQ(solved.trace.summary(2).kind, StepKind::PhaseOne);
        for (Index k = 1; k < solved.trace.size(); ++k) {
            EXPECT_NEAR(solved.trace.row(k, 0), 0, 1e-12);
            EXPECT_TRUE(solved.trace.summary(k).kind == StepKind::PhaseOne ||
                        solved.trace.row(k, 2) > 0);
        }
        EXPECT_NEAR(solved.result.objective, 4.5, 1e-6);
        EXPECT_LT(solved.trace.summary(solved.trace.size() - 1).error.total(), 1e-6);
    }
}

TEST(Penalty, KeepsItsMultipliersUnderDAndSolvesAnMpec) {
    // Bard (1988), with its minimum 17 at x = 1, y = 0.
    const char* const bard =
        "minimize (x - 5)^2 + (2y + 1)^2; 2(y - 1) - 1.5x + l1 - 0.5l2 + l3 = 0; x, y >= 0\n"
        "3x - y - 3 >= 0 complements l1 >= 0; 0.5y - x + 4 >= 0 complements l2 >= 0; 7 - x - y >= "
        "0 complements l3 >= 0";
    const Solved solved = solve(bard, "penalty");
    EXPECT_EQ(solved.result.verdict.finding, Finding::Optimal);
    EXPECT_NEAR(solved.result.objective, 17, 1e-6);
    for (Index k = 0; k < solved.trace.size(); ++k)
        EXPECT_LE(solver::maxNorm(solved.trace.step(k).multipliers),
                  solved.trace.value(k, Role::MultiplierLimit) * (1 + 1e-12));
}

TEST(Penalty, CertifiesInfeasibilityByMinimisingTheViolationAlone) {
    for (const char* method : {"penalty", "penalty: as_published"}) {
        const Solved solved = solve("minimize x + y; x^2 + y^2 <= 1; x >= 2", method);
        EXPECT_EQ(solved.result.stop, solver::Stop::Infeasible) << method;
        EXPECT_EQ(solved.trace.summary(solved.trace.size() - 1).kind, StepKind::LeastViolation);
        EXPECT_NEAR(solved.result.x[0], 1, 1e-5);
    }
}

TEST(Penalty, FastLocalVariantTakesItsMultipliersFromTheBarrier) {
    const Solved solved = solve(hs022, "penalty: variant = fast_local");
    ASSERT_EQ(solved.result.verdict.finding, Finding::Optimal);
    int quadraticFalls = 0;
    for (Index k = 1; k < solved.trace.size(); ++k) {
        const double before = solved.trace.value(k - 1, Role::Barrier);
        quadraticFalls +=
            solved.trace.value(k, Role::Barrier) < 0.5 * std::pow(before, 1.5) && before < 1e-2 ? 1
                                                                                                : 0;
    }
    EXPECT_GE(quadraticFalls, 1);
    for (const std::string_view text : {hs022, corner, hs071})
        for (const std::string options : {"", ", as_published"})
            EXPECT_EQ(solve(text, "penalty: variant = fast_local" + options).result.stop,
                      solver::Stop::Converged)
                << text << options;
}

} // namespace
} // namespace kktlab::testing
