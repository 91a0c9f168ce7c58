#include "solver/methods/nr/nr.h"

#include "solver/ingredients/scaled_solve.h"
#include "solver/methods/rescaling/rescaling_loop.h"
#include "solver/reformulations/scaling.h"

namespace kktlab::solver::nr {
namespace {

constexpr auto slowPenalty = safeguard(
    "slow_penalty",
    "Multiply k by 5 when five updates in a row have not halved v; otherwise k stays fixed.",
    "Five updates had not halved v, so k was multiplied by 5.");

constexpr Line directionLine{"(6)", "Newton's direction for ℒ"};
constexpr Line searchLine{"(6)", "line search on ℒ"};
constexpr Line minimisedLine{"(13)", "if ℒ is nearly minimised"};
constexpr Line updateLine{"(7)", "λᵢ = ψ′(kᵢcᵢ)λᵢ"};
constexpr Line rescaleLine{"(8)", "kᵢ = k/λᵢ"};

constexpr Test armijo = armijoTest(searchLine);
constexpr Test lagrangianIsMinimised{
    &minimisedLine, "‖∇ℒ‖", "(σ/k)‖λ⁺ − λ‖",
    "ℒ is now as good as minimised, so the multipliers are updated; k stays as it is."};

class Rescaling : rescaling::RescalingLoop {
public:
    Rescaling(const Problem& model, const Vector& start, const Settings& settings, Run& run)
        : RescalingLoop(model, start, settings, run) {}

    // Polyak (2008), equations (6)-(8) with the stopping rule (13).
    Outcome solve() {
        if (!evaluateStart()) return outcome();
        double error = m_errorToHalve = errorAt(m_point, m_multipliers);
        report(StepKind::Start, error);
        while (keepGoing(error) && findNewtonDirection()) {
            m_run.ran(directionLine);
            const StepKind kind = update(descend(armijo));
            error = errorAt(m_point, m_multipliers);
            report(kind, error);
        }
        return outcome();
    }

private:
    StepKind update(bool moved) {
        if (hasRunAway()) {
            m_penalty *= 10;
            return StepKind::PenaltyIncrease;
        }
        const double estimated = errorAt(m_point, m_estimate);
        // With no multiplier left to change, (13) could never hold.
        const bool settled = !moved || estimated <= m_settings[options::tolerance];
        if (!isMinimised(lagrangianIsMinimised) && !settled) return StepKind::LineSearch;
        m_run.ran(updateLine);
        m_run.ran(rescaleLine);
        adoptMultipliers(m_estimate);
        dropAnchor();
        if (estimated <= m_errorToHalve / 2) {
            m_errorToHalve = estimated;
            m_slowUpdates = 0;
        } else if (m_settings[slowPenalty] && ++m_slowUpdates == 5) {
            m_run.acted(slowPenalty);
            m_penalty *= 5;
            m_errorToHalve = estimated;
            m_slowUpdates = 0;
        }
        return StepKind::MultiplierUpdate;
    }

    double m_errorToHalve = 0;
    int m_slowUpdates = 0;
};

Outcome solve(const Problem& problem, const Vector& start, const Settings& settings, Run& run) {
    return solveScaled(problem, start, settings, run,
                       [&](const Problem& model, const Vector& from) {
                           return Rescaling(model, from, settings, run).solve();
                       });
}

} // namespace

const Method& method() {
    static const Method description{
        .name = "nr",
        .title = "Nonlinear rescaling",
        .shortTitle = "NR",
        .family = Family::Exterior,
        .idea = "Minimise a rescaled Lagrangian, update the multipliers, and repeat. It converges "
                "with a fixed k, so its Newton matrix stays well conditioned.",
        .citation =
            "Polyak (2008), Primal-dual exterior point method for convex optimization, section 3",
        .listing = {&directionLine, &searchLine, &minimisedLine, &updateLine, &rescaleLine},
        .letters = "c are the constraints and λ their multipliers, with the new estimate λ⁺. ℒ is "
                   "the rescaled Lagrangian, with the transformation ψ; σ = 1.",
        .ownOptions = {&rescaling::transform, &rescaling::initialPenalty, &options::scaling,
                       &slowPenalty, &options::runawayGuard, &options::curvatureCorrection,
                       &options::regularisationMemory, &options::roundingAllowance},
        .quantities = {&rescaling::error, &rescaling::penalty, &quantities::stepLength,
                       &rescaling::merit, &quantities::regularisation},
        .solve = solve};
    return description;
}

} // namespace kktlab::solver::nr
