#pragma once

#include "solver/ingredients/newton_loop.h"
#include "solver/methods/rescaling/transformation.h"

// What `nr` and `pdep` share: the rescaled Lagrangian of Polyak (2008) and descent on it.
namespace kktlab::solver::rescaling {

inline constexpr auto initialPenalty =
    realOption("k", "The penalty parameter k at the start.",
               {.byDefault = 10, .lowest = 1e-9, .highest = 1e12});

inline constexpr Quantity error{
    "v", "v",
    "The method's KKT error: the largest of ‖∇L‖, the violation, Σ|λc| and −λ, after scaling",
    Role::Progress};
inline constexpr Quantity merit{
    "merit", "ℒ", "Rescaled Lagrangian f − Σ (λᵢ/kᵢ) ψ(kᵢcᵢ), with kᵢ = k/λᵢ", Role::Merit};
inline constexpr Quantity penalty{
    "k", "k", "Penalty parameter: how sharply the constraints are rescaled", Role::Penalty};

/// Passive multipliers vanish quadratically; without a floor, kᵢ = k/λᵢ would overflow.
inline constexpr double smallestMultiplier = 1e-40;

/// ℒ(x, λ, k), equation (5), with kᵢ = k/λᵢ. An equality enters as −λg + (k/2)g².
struct RescaledLagrangian {
    const Structure& structure;
    const Vector& multipliers;
    double penalty;
    Transform kind;

    /// Row i's share of ℒ, and its first two derivatives in the row's value.
    [[nodiscard]] Taylor term(Index i, double row) const;
    [[nodiscard]] double value(const Values& values) const;
};

class RescalingLoop : protected NewtonLoop {
protected:
    RescalingLoop(const Problem& model, const Vector& start, const Settings& settings, Run& run);

    [[nodiscard]] RescaledLagrangian lagrangian() const {
        return {m_model.structure(), m_multipliers, m_penalty, m_transform};
    }
    /// The merit function v(x, λ) of section 4.
    double errorAt(const Point& point, const Vector& multipliers);
    /// (7): sets λ⁺ᵢ = λᵢ ψ′(kᵢcᵢ), and the rows' weights in the Hessian of ℒ.
    void estimateMultipliers();
    /// Newton's direction for ℒ. Halts and returns false if there is none.
    bool findNewtonDirection();
    /// The slope of ℒ along the current direction.
    [[nodiscard]] double slopeOfLagrangian() const;
    /// Backtracks on ℒ and renews λ⁺. Returns whether x moved.
    bool descend(const Test& armijo);
    /// (13): ‖∇ℒ‖ <= (σ/k)‖λ⁺ − λ‖.
    bool isMinimised(const Test& test);
    void adoptMultipliers(const Vector& multipliers);
    void inspectMerit();
    void report(StepKind kind, double currentError);

    Transform m_transform;
    double m_penalty;  // k
    Vector m_estimate; // λ⁺, the paper's λ with a hat
};

} // namespace kktlab::solver::rescaling
