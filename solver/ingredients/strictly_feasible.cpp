#include "solver/ingredients/strictly_feasible.h"

#include "solver/ingredients/scaled_solve.h"
#include "solver/problem/wording.h"
#include "solver/reformulations/null_space.h"
#include "solver/reformulations/phase_one.h"

#include <fmt/core.h>

namespace kktlab::solver {
namespace {

using LegSolver = FunctionRef<Outcome(const FeasibleLeg&)>;

/// A start on the boundary, or within rounding of it, is no use to a barrier.
bool isInside(const Point& point) {
    return (point.rows.array() > 1e-10).all();
}

Outcome endAt(const Problem& problem, const Vector& x, Stop stop, std::string message) {
    return {.stop = stop,
            .message = std::move(message),
            .x = x,
            .multipliers = Vector::Zero(problem.rowCount())};
}

void reportPoint(Run& run, StepKind kind, const Problem& problem, const Vector& x) {
    run.use(problem);
    if (kind == StepKind::PhaseOne) run.ran(phaseOneLine);
    run.report(kind, x, Vector::Zero(problem.rowCount()));
}

Outcome solveInequalities(const Problem& model, const Vector& start, bool startReported, Run& run,
                          LegSolver solve) {
    Point point = model.point(start);
    if (!model.evaluator()->values(point) || isInside(point))
        return solve({model, start, !startReported, false});
    if (!startReported) reportPoint(run, StepKind::Start, model, start);

    const PhaseOneProblem phaseOne(model);
    Vector lifted(start.size() + 1);
    const double violation = model.worstViolation(point.rows);
    lifted << start, violation + std::max(1.0, 0.1 * violation);
    run.setPhase(StepKind::PhaseOne);
    Outcome found = solve({phaseOne, lifted, false, true});
    run.setPhase(std::nullopt);
    const double margin = -found.x[start.size()];
    translateBack(phaseOne, model, found.x, found.multipliers);
    if (margin > 0) return solve({model, found.x, false, false});

    if (found.stop != Stop::Converged) {
        found.message = "Phase one found no strictly feasible point. " + found.message;
    } else if (margin < -1e-6) {
        found.stop = Stop::Infeasible;
        found.message = "Phase one ended at a stationary point of the worst violation, which is "
                        "not zero there.";
    } else {
        found.stop = Stop::NotApplicable;
        found.message = "This method needs a strictly feasible point, and phase one found that the "
                        "feasible set has no interior here.";
    }
    return found;
}

Outcome solveOnPlane(const Problem& problem, const Vector& start, Run& run, LegSolver solve) {
    const std::vector<Index> equalities = problem.equalityRows();
    if (equalities.empty()) return solveInequalities(problem, start, false, run, solve);
    Point point = problem.point(start);
    if (!problem.evaluator()->valuesAndSlopes(point)) {
        reportPoint(run, StepKind::Start, problem, start);
        return endAt(problem, start, Stop::Undefined,
                     undefinedInWords(run.problem(), run.userPoint(start), "at the start"));
    }

    const Matrix gradients = denseRows(point.jacobian, equalities);
    const Vector residual = point.rows(equalities);
    const RowSpace plane(gradients);
    const Vector shift = plane.shortestStep(-residual);
    const bool moves = maxNorm(shift) > 1e-14 * std::max(1.0, maxNorm(start));
    const bool conflict =
        maxNorm(residual + gradients * shift) > 1e-8 * std::max(1.0, maxNorm(residual));
    if (moves || conflict) {
        reportPoint(run, StepKind::Start, problem, start);
        run.noteDirection(start, shift);
        reportPoint(run, StepKind::PhaseOne, problem, start + shift);
    }
    if (conflict)
        return endAt(problem, start + shift, Stop::Infeasible,
                     "The linear equalities contradict one another.");

    const NullSpaceProblem model(problem, plane, start + shift);
    Outcome outcome =
        solveInequalities(model, Vector::Zero(model.variableCount()), moves, run, solve);
    translateBack(model, problem, outcome.x, outcome.multipliers);
    return outcome;
}

} // namespace

std::optional<std::string> whyNoInterior(const Problem& problem) {
    for (const Row& row : problem.structure().rows) {
        if (row.equality && !row.linear)
            return fmt::format("This method keeps every iterate feasible, which a straight step "
                               "cannot do on the nonlinear equality {}.",
                               row.label);
        if (row.pairProduct)
            return fmt::format("This method needs a strictly feasible point, and the "
                               "complementarity pair {} allows none.",
                               row.label);
    }
    return std::nullopt;
}

Outcome solveStrictlyFeasible(const Problem& problem, const Vector& start, const Settings& settings,
                              Run& run, LegSolver solve) {
    if (std::optional<std::string> reason = whyNoInterior(problem)) {
        reportPoint(run, StepKind::Start, problem, start);
        return endAt(problem, start, Stop::NotApplicable, std::move(*reason));
    }
    return solveScaled(problem, start, settings, run,
                       [&](const Problem& scaled, const Vector& from) {
                           return solveOnPlane(scaled, from, run, solve);
                       });
}

} // namespace kktlab::solver
