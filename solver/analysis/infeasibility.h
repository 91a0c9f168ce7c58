#pragma once

#include "solver/analysis/verdict.h"

namespace kktlab::solver {

/// Judges a point that violates a row: `Infeasible` if the violation has a local minimum there, and
/// otherwise `Unknown`.
Verdict judgeInfeasible(const Problem& problem, Evaluator& evaluator, const Point& point,
                        const std::stop_token& stop);

} // namespace kktlab::solver
