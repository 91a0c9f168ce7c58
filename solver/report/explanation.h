#pragma once

#include "solver/run/trace.h"

namespace kktlab::solver {

/// Why a step was taken, in sentences made from its own numbers.
struct Explanation {
    std::vector<std::string> reasons;
    /// Set when an interior method's x is outside the feasible set.
    std::string outside;
};

Explanation explainStep(const Problem& problem, const Trace& trace, Index index);

/// A pull on x at an iterate: the objective's, downhill, or one row's, λ∇c.
struct Force {
    Index row; ///< −1 for the objective
    Vector vector;
};

/// The forces that are not zero. They sum to −(∇f − Aᵀλ), and so balance at a KKT point.
std::vector<Force> forcesAt(const Problem& problem, const Step& step);

/// The order p in eₖ₊₁ ≈ C·eₖᵖ, from the last errors that are well above `noise`.
std::optional<double> observedOrder(const std::vector<double>& errors, double noise);

/// Distances from a solution that are smaller than this are rounding.
inline double distanceNoise(const Vector& solution) {
    return 1e-14 * std::max(1.0, solution.norm());
}

/// Of the last 3,000 steps towards the solution.
std::optional<double> observedOrder(const Trace& trace, const Vector& solution);

} // namespace kktlab::solver
