#include "solver/methods/quadratic/quadratic.h"

#include "solver/ingredients/barrier_schedule.h"
#include "solver/ingredients/closed_forms.h"
#include "solver/ingredients/newton_loop.h"
#include "solver/ingredients/scaled_solve.h"
#include "solver/reformulations/scaling.h"

#include <fmt/core.h>

namespace kktlab::solver::quadratic {
namespace {

constexpr auto initialPenalty = realOption("k", "The penalty parameter k at the start.",
                                           {.byDefault = 1, .lowest = 1e-9, .highest = 1e12});
constexpr auto penaltyFactor =
    realOption("k_factor", "What k is multiplied by when a penalty problem is solved.",
               {.byDefault = 10, .lowest = 1.000001, .highest = 1e6});

constexpr Quantity merit{"merit", "P", "Penalty function f + (k/2)‖violation‖²", Role::Merit};
constexpr Quantity penalty{"k", "k", "Penalty parameter: the weight on the squared violation",
                           Role::Penalty};

constexpr Line solveLine{"1", "Newton's direction for P"};
constexpr Line searchLine{"2", "line search on P"};
constexpr Line minimisedLine{"3", "if P is minimised, raise k"};

constexpr Test armijo = armijoTest(searchLine);
constexpr Test isMinimised{
    &minimisedLine, "‖∇P‖", "violation/10",
    "The penalty function is minimised, so x is on the exterior path, and k is raised."};

constexpr double largestPenalty = 1e20;

class QuadraticPenalty : NewtonLoop {
public:
    QuadraticPenalty(const Problem& model, const Vector& start, const Settings& settings, Run& run)
        : NewtonLoop(model, start, settings, run), m_penalty(settings[initialPenalty]),
          m_pull(m_weights) {}

    Outcome solve() {
        if (!evaluateStart()) return outcome();
        setPull(m_multipliers);
        report(StepKind::Start);
        while (keepGoing(errors().total()) && findDirection()) {
            const bool moved = descend();
            const bool ranAway = hasRunAway();
            const KktError parts = errors();
            const bool raise =
                ranAway || (parts.infeasibility > 0 && (m_run.check(isMinimised, parts.stationarity,
                                                                    parts.infeasibility / 10) ||
                                                        !moved));
            if (raise) {
                m_penalty *= ranAway ? 10 : m_settings[penaltyFactor];
                dropAnchor();
            }
            report(raise ? StepKind::PenaltyIncrease : StepKind::LineSearch);
            if (m_penalty > largestPenalty)
                m_stopRule.halt(Stop::PenaltyLimit,
                                fmt::format("k passed {:g} with the violation still at {:.2g}.",
                                            largestPenalty, parts.infeasibility));
        }
        return outcome();
    }

private:
    KktError errors() { return kktError(m_model, m_point, m_multipliers, m_gradient); }

    [[nodiscard]] double meritAt(const Values& values) const {
        return penaltyFunction(m_model.structure(), values, m_penalty);
    }

    /// The multipliers that the penalty implies: −k times each shortfall.
    void setPull(Vector& pull) const {
        for (Index i = 0; i < pull.size(); ++i)
            pull[i] = -m_penalty * shortfall(m_model.structure(), i, m_point.rows[i]) + 0.0;
    }

    bool findDirection() {
        m_run.ran(solveLine);
        setPull(m_pull);
        for (Index i = 0; i < m_pull.size(); ++i)
            m_weights[i] = m_model.isEquality(i) || m_point.rows[i] < 0 ? m_penalty : 0;
        if (!evaluateHessian(m_pull)) return false;
        m_system.assemble(m_hessian, m_point.jacobian, m_weights);
        if (!factorise()) return false;
        m_slope = solveForDirection(m_pull);
        return true;
    }

    bool descend() {
        inspectMerit();
        const double length = backtrack(armijo, {meritAt(m_point), m_slope},
                                        [&](double) { return meritAt(m_trial); });
        setPull(m_multipliers);
        // For large k, k·c has lost its digits; its linearisation along the step has not.
        m_pull -= m_weights.cwiseProduct(m_rowChange);
        if (length == 1 && maxNorm(m_pull - m_multipliers) <= 1e-3 * maxNorm(m_multipliers))
            m_multipliers = m_pull;
        return madeProgress();
    }

    void inspectMerit() {
        if (m_run.inspection() == nullptr) return;
        m_run.inspectMerit(
            [structure = m_model.sharedStructure(), weight = m_penalty](const Values& values) {
                return penaltyFunction(*structure, values, weight);
            });
    }

    void report(StepKind kind) {
        if (m_run.recording()) {
            if (kind == StepKind::Start) inspectMerit();
            m_run.note(quantities::kktError, errors().total());
            m_run.note(merit, m_run.asTyped(meritAt(m_point)));
            m_run.note(penalty, m_penalty);
        }
        m_run.report(kind, m_point.x, m_multipliers);
    }

    double m_penalty; // k
    double m_slope = 0;
    Vector m_pull;
};

Outcome solve(const Problem& problem, const Vector& start, const Settings& settings, Run& run) {
    return solveScaled(problem, start, settings, run,
                       [&](const Problem& model, const Vector& from) {
                           return QuadraticPenalty(model, from, settings, run).solve();
                       });
}

} // namespace

const Method& method() {
    static const Method description{
        .name = "quadratic",
        .title = "Quadratic penalty",
        .shortTitle = "Quadratic",
        .family = Family::Exterior,
        .idea = "Newton's method on f + (k/2)‖violation‖² for rising k. It follows the exterior "
                "path from outside, and its Newton matrix grows ill-conditioned.",
        .citation = "The classical method of Courant",
        .listing = {&solveLine, &searchLine, &minimisedLine},
        .letters = "P = f + (k/2)‖violation‖².",
        .ownOptions = {&initialPenalty, &penaltyFactor, &options::scaling, &options::runawayGuard,
                       &options::curvatureCorrection, &options::regularisationMemory,
                       &options::roundingAllowance},
        .quantities = {&quantities::kktError, &penalty, &quantities::stepLength, &merit,
                       &quantities::regularisation},
        .solve = solve};
    return description;
}

} // namespace kktlab::solver::quadratic
