#include "solver/analysis/infeasibility.h"

#include "solver/analysis/geometry.h"
#include "solver/analysis/multiplier_fit.h"
#include "solver/analysis/restoration.h"
#include "solver/problem/wording.h"

#include <fmt/core.h>

namespace kktlab::solver {
namespace {

std::vector<std::string> labelsOf(const Problem& problem, const std::vector<Index>& rows) {
    std::vector<std::string> labels;
    for (const Index i : rows)
        if (std::ranges::find(labels, problem.row(i).label) == labels.end())
            labels.push_back(problem.row(i).label);
    return labels;
}

} // namespace

Verdict judgeInfeasible(const Problem& problem, Evaluator& evaluator, const Point& point,
                        const std::stop_token& stop) {
    Index worst = 0;
    const auto relative = [&](Index i) {
        return holds(problem, point, i) ? 0
                                        : problem.violation(i, point.rows[i]) / problem.row(i).size;
    };
    for (Index i = 0; i < problem.rowCount(); ++i)
        if (relative(i) > relative(worst)) worst = i;
    Verdict verdict{.reason =
                        fmt::format("The point violates {} by {:.2g}.", problem.row(worst).label,
                                    problem.violation(worst, point.rows[worst]))};

    // So far out, rounding would make any violation look stationary.
    if (maxNorm(point.x) > 1e12) return verdict;
    const LeastViolation least = leastViolationNear(problem, point.x, stop);
    if (least.feasible || !least.stationary) return verdict;
    verdict.witness = least.x;
    if (relativeDistance(least.x, point.x) > 1e-3 && !violationsAreBalanced(problem, point))
        return verdict;

    Point closest = problem.point(least.x);
    evaluator.values(closest);
    const double largest = problem.worstViolation(closest.rows);
    for (Index i = 0; i < problem.rowCount(); ++i)
        if (problem.violation(i, closest.rows[i]) > 1e-6 * largest) verdict.activeRows.push_back(i);
    const std::vector<std::string> labels = labelsOf(problem, verdict.activeRows);
    verdict.finding = Finding::Infeasible;
    verdict.reason =
        fmt::format("No feasible point is near: {} {}. The violation is least, {:.3g}, at {}.",
                    listInWords(labels), labels.size() > 1 ? "are in conflict" : "cannot be met",
                    largest, pointInWords(problem, least.x));
    return verdict;
}

} // namespace kktlab::solver
