#pragma once

#include "solver/methods/rescaling/rescaling_loop.h"

// The options, listing and tests of Polyak (2008), section 5.
namespace kktlab::solver::pdep {

enum class Variant : std::uint8_t { Global, Local };
inline constexpr std::array<std::string_view, 2> variantNames{"global", "local"};
inline constexpr auto variant =
    choiceOption("variant",
                 "global: steps 1-10, with system (47). local: always take the whole step of "
                 "system (46), with k = 1/v as in (30), which converges only from near a solution.",
                 variantNames, Variant::Global, Variant::Global);
inline constexpr auto newtonSearch = safeguard(
    "newton_search",
    "Search along Newton's direction for ℒ, and try the primal-dual step only when v < 1.",
    "The search used Newton's direction for ℒ, not the primal-dual one.");
inline constexpr auto patientPenalty =
    safeguard("patient_penalty",
              "Use k = 1/v only inside the primal-dual step; otherwise multiply k by 5 when v "
              "falls by less than 4.",
              "v had fallen by less than a factor of 4, so k was multiplied by 5.");

inline constexpr Quantity stepPenalty{
    "k_step", "k′", "The k inside the primal-dual step: 1/v, if that is larger than k",
    Role::Penalty};

inline constexpr Line solveLine{"3", "Newton's system for Δx, Δλ"};
inline constexpr Line acceptLine{"4", "take it if v falls fast"};
inline constexpr Line searchLine{"5", "line search on ℒ"};
inline constexpr Line estimateLine{"6", "λ⁺ᵢ = ψ′(kᵢcᵢ)λᵢ"};
inline constexpr Line minimisedLine{"7", "if ℒ is nearly minimised"};
inline constexpr Line directionLine{"8", "else find a new direction"};
inline constexpr Line updateLine{"9", "keep λ⁺ if v falls"};
inline constexpr Line penaltyLine{"10", "else raise k"};

inline constexpr Test isNear{&acceptLine, "v", "1"};
inline constexpr Test errorFallsFast{
    &acceptLine, "v(ŷ)", "v^1.5",
    "The primal-dual step brings the error v down to {0}, under the {1} it had to reach.",
    "The primal-dual step would leave the error v at {0}, not under {1}, so its multipliers are "
    "not taken."};
inline constexpr Test descends{&searchLine, "∇ℒᵀΔx", "0", "",
                               "Its direction does not lower ℒ either, so x stays, and the next "
                               "step takes Newton's direction for ℒ."};
inline constexpr Test armijo = armijoTest(searchLine);
inline constexpr Test lagrangianIsMinimised{&minimisedLine, "‖∇ℒ‖", "(σ/k)‖λ⁺ − λ‖"};
inline constexpr Test errorFalls{
    &updateLine, "v(x, λ⁺)", "(1 − θ)v",
    "With the new multipliers the error v is {0}, so they are kept.",
    "The new multipliers would leave the error v at {0}, not under {1}, so k is raised instead."};

} // namespace kktlab::solver::pdep
