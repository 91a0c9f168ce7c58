#pragma once

#include "solver/ingredients/newton_loop.h"

#include <array>

// The options, quantities, listing and tests of Griva, Shanno, Vanderbei and Benson (2008).
namespace kktlab::solver::ipm {

enum class Variant : std::uint8_t { Journal, Preprint, Pure };
inline constexpr std::array<std::string_view, 3> variantNames{"journal", "preprint", "pure"};
inline constexpr auto variant = choiceOption(
    "variant",
    "journal: Figure 1, which after a failed primal-dual step waits for a multiplier update. "
    "preprint: try the primal-dual step every time. pure: always take it, with no merit function.",
    variantNames, Variant::Preprint, Variant::Journal);
inline constexpr auto initialPenalty =
    realOption("beta0", "The first penalty parameter β; it is never less than 2mμ.",
               {.byDefault = 100, .lowest = 1e-6, .highest = 1e12, .asPublished = 10});
inline constexpr auto barrierShare =
    realOption("delta", "δ in μ = min(δν, ν²): smaller values lower the barrier faster.",
               {.byDefault = 0.1, .lowest = 1e-6, .highest = 0.89});
inline constexpr auto directEqualities =
    safeguard("direct_equalities",
              "Keep an equality as one row with a free multiplier, not as two inequalities.",
              "Each equality is one row without a slack, with a multiplier of either sign.");
inline constexpr auto barrierCap =
    safeguard("barrier_cap", "Keep μ at most 1.",
              "μ was capped, so that the barrier does not swamp the objective.");
inline constexpr auto eagerUpdate = safeguard(
    "eager_update", "Also update the multipliers as soon as that lowers ν_μ by the factor q.",
    "The multipliers were updated before the merit function was minimised, because that already "
    "helped.");
inline constexpr auto slackReset =
    safeguard("slack_reset",
              "In a line search, set each slack to the value that minimises the merit function.",
              "The slacks were reset to their best values for the new x.");
inline constexpr auto shiftedHessian = safeguard(
    "shifted_hessian", "After a line search, take the Newton matrix at y + βρ instead of y.",
    "The Newton matrix was taken at y + βρ, the multipliers that the merit function implies.");
inline constexpr auto alwaysUpdate = safeguard(
    "always_update",
    "Always update y after an inner minimisation, and multiply β by 5 if ν_μ has not halved.",
    "ν_μ had not halved, so β was multiplied by 5; the multipliers were updated all the same.");

inline constexpr Quantity error{
    "nu", "ν",
    "The method's KKT error: the largest of ‖∇f − Aᵀy‖, ‖w − h‖ and ‖WYe‖, after scaling",
    Role::Progress};
inline constexpr Quantity barrierError{
    "nu_mu", "νμ", "The same error for the barrier problem: the distance from the central path"};
inline constexpr Quantity merit{
    "merit", "ℒ",
    "Penalty-barrier merit function f − μ Σ log w + yᵀρ + (β/2)‖ρ‖², with ρ = w − h(x)",
    Role::Merit};
inline constexpr Quantity penalty{
    "beta", "β", "Penalty parameter: the weight on the gap between the slacks and the constraints",
    Role::Penalty};
inline constexpr Quantity dualLength{"alpha_dual", "αd", "Step length of the multipliers",
                                     Role::StepLength};
inline constexpr Quantity dualRegularisation{
    "dual_regularisation", "λd", "Dual regularisation in system (11)", Role::Regularisation};

inline constexpr Line solveLine{"", "Newton's system for Δx, Δw, Δy"};
inline constexpr Line boundaryLine{"", "cut α to keep w, y > 0"};
inline constexpr Line acceptLine{"11", "take it if ν falls; lower μ"};
inline constexpr Line searchLine{"12", "else line search on ℒ"};
inline constexpr Line minimisedLine{"13", "if ℒ is nearly minimised"};
inline constexpr Line estimateLine{"14", "ŷ = y + βρ"};
inline constexpr Line updateLine{"15", "keep ŷ if νμ falls"};
inline constexpr Line penaltyLine{"16", "else raise β"};

inline constexpr Test errorFalls{
    &acceptLine, "ν(ẑ)", "q·r",
    "The primal-dual step brings the error ν down to {0}, under the {1} it had to reach.",
    "The primal-dual step would leave the error ν at {0}, not under {1}, so only x and the "
    "slacks move."};
inline constexpr Test matrixIsDefinite{
    &acceptLine, "λp at ẑ", "0", "",
    "But the Newton matrix there is not positive definite, so only x and the slacks move."};
inline constexpr Test armijo = armijoTest(searchLine);
inline constexpr Test meritIsMinimised{&minimisedLine, "‖∇ℒ‖", "min(τ‖ρ‖, β/k)"};
inline constexpr Test estimateIsPositive{&minimisedLine, "δμ", "min wᵢŷᵢ"};
inline constexpr Test barrierErrorFalls{
    &updateLine, "νμ(ẑ)", "q·rμ",
    "The multipliers y + βρ are nearer the central path, and are kept."};
inline constexpr Test barrierMayFall{&updateLine, "ν(ẑ)", "q·r"};

} // namespace kktlab::solver::ipm
