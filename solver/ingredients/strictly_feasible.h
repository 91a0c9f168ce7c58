#pragma once

#include "solver/ingredients/function_ref.h"
#include "solver/run/run.h"

namespace kktlab::solver {

inline constexpr Line phaseOneLine{"0", "phase one: find c(x) > 0"};

/// A stretch of a feasible method's run, on a model with only inequalities.
struct FeasibleLeg {
    const Problem& model;
    const Vector& start; ///< strictly feasible
    bool reportsStart;
    bool isPhaseOne;

    /// Whether this is phase one and has found a strictly feasible point.
    [[nodiscard]] bool isDoneAt(const Point& point) const {
        return isPhaseOne && point.objective < 0;
    }
};

/// The reason why no method can keep its iterates strictly feasible, if the rows alone give one.
std::optional<std::string> whyNoInterior(const Problem& problem);

/// Runs a method whose iterates must be strictly feasible: removes the linear equalities, finds a
/// strictly feasible start with the same method if need be, and says why if it does not apply.
Outcome solveStrictlyFeasible(const Problem& problem, const Vector& start, const Settings& settings,
                              Run& run, FunctionRef<Outcome(const FeasibleLeg&)> solve);

} // namespace kktlab::solver
