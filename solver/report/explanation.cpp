#include "solver/report/explanation.h"

#include "solver/problem/wording.h"
#include "solver/report/events.h"

#include <fmt/core.h>

#include <utility>

namespace kktlab::solver {
namespace {

std::string brief(double value) {
    return std::isnan(value) ? "an undefined value" : fmt::format("{:.3g}", value);
}

std::vector<std::string> violatedLabels(const Problem& problem, const Vector& rows, double beyond) {
    std::vector<std::string> labels;
    for (Index i = 0; i < rows.size(); ++i)
        if (!problem.isEquality(i) && -rows[i] > beyond) labels.push_back(problem.row(i).label);
    return labels;
}

std::string whyShortened(const Problem& problem, const Step& previous, const Step& step) {
    const Quantity* merit = step.method->quantity(Role::Merit);
    const std::string_view symbol = merit != nullptr ? merit->symbol : "the merit function";
    if (step.trials.empty() || step.trials.front().accepted)
        return "The full step would take a slack too near zero";
    if (!std::isnan(step.trials.front().merit))
        return step.trials.front().length < 1
                   ? fmt::format("The longest step that keeps the slacks positive would not lower "
                                 "{} enough",
                                 symbol)
                   : fmt::format("The full step would not lower {} enough", symbol);
    Point full = problem.point(previous.x + step.trials.front().length * step.direction);
    if (!problem.evaluator()->values(full))
        return problem.whatIsUndefined(full.x) + " at the full step";
    const std::vector<std::string> crossed = violatedLabels(problem, full.rows, 0);
    // Only for a method that must stay inside is a constraint a wall.
    if (crossed.empty() || step.kind == StepKind::PhaseOne || !step.method->whyOutside.empty())
        return fmt::format("The full step would leave the region where {} is defined", symbol);
    return fmt::format("The full step would cross {}", listInWords(crossed, 3));
}

std::string lengthSentence(const Problem& problem, const Step& previous, const Step& step) {
    const double length = step.value(quantities::stepLength);
    if (std::isnan(length) || step.kind == StepKind::Rejected) return {};
    if (length == 0)
        return "No step along the direction, however short, lowered the merit function.";
    if (length < 1)
        return fmt::format("{}, so it was cut to {:.2g}.", whyShortened(problem, previous, step),
                           length);
    if (step.trials.empty()) return {};
    const Quantity* merit = step.method->quantity(Role::Merit);
    return fmt::format("The full step lowered {} enough, and was taken.",
                       merit != nullptr ? merit->symbol : "the merit function");
}

std::string multiplierSentence(const Problem& problem, const Step& previous, const Step& step) {
    if (step.multipliers.size() == 0) return {};
    Index row = 0;
    (step.multipliers - previous.multipliers).cwiseAbs().maxCoeff(&row);
    const double before = previous.multipliers[row];
    const double after = step.multipliers[row];
    const std::string_view way = after > before ? "raises" : "lowers";
    const std::string change =
        brief(before) == brief(after)
            ? fmt::format("{} its multiplier {} by {}", way, brief(before),
                          brief(std::abs(after - before)))
            : fmt::format("{} its multiplier from {} to {}", way, brief(before), brief(after));
    const std::string& label = problem.row(row).label;
    if (problem.isEquality(row))
        return fmt::format("x misses {} by {}, so the update {}.", label,
                           brief(std::abs(step.rows[row])), change);
    if (step.rows[row] < 0 && after > before)
        return fmt::format("x violates {}, so the update {}, to pull x back.", label, change);
    if (step.rows[row] > 0 && after < before)
        return fmt::format("x has room inside {}, so the update {}.", label, change);
    return fmt::format("For {}, the update {}.", label, change);
}

std::string openingSentence(const Problem& problem, const Step& step) {
    switch (step.kind) {
    case StepKind::Start:
    case StepKind::Restart:
        if (std::isnan(step.error.stationarity))
            return undefinedInWords(problem, step.x, "at the start");
        return fmt::format(
            "{} {}. {}",
            step.kind == StepKind::Start ? "The start is"
                                         : "The method begins afresh, at a point that is",
            step.error.infeasibility > negligibleViolation ? "infeasible" : "feasible",
            step.method->idea);
    case StepKind::BestPoint:
        return "This is the best point that the attempts found, after a last few Newton steps "
               "where they helped.";
    case StepKind::PhaseOne:
        return "This method needs a strictly feasible point, so it looks for one first, and "
               "ignores the objective.";
    case StepKind::LeastViolation:
        return "The penalty has risen so often that the problem may be infeasible, so the "
               "violation alone is minimised.";
    default: return {};
    }
}

} // namespace

Explanation explainStep(const Problem& problem, const Trace& trace, Index index) {
    const Step step = trace.step(index);
    Explanation explanation;
    const auto add = [&explanation](std::string sentence) {
        if (!sentence.empty()) explanation.reasons.push_back(std::move(sentence));
    };
    add(openingSentence(problem, step));
    if (index > 0 && step.kind != StepKind::Restart && step.kind != StepKind::BestPoint) {
        const Step previous = trace.step(index - 1);
        if (const double shift = step.value(quantities::regularisation); shift > 0)
            add(fmt::format("The Newton matrix was not positive definite, so {}·I was added.",
                            brief(shift)));
        // In the order of the listing: tests before the line search, the search, and tests after
        // it.
        bool lengthTold = false;
        for (const TestResult& result : step.tests) {
            const std::string_view sentence =
                result.passed() ? result.test->ifPassed : result.test->ifFailed;
            if (result.test->isArmijo && !std::exchange(lengthTold, true))
                add(lengthSentence(problem, previous, step));
            const bool toldByMultiplier = step.kind == StepKind::MultiplierUpdate && lengthTold;
            if (!toldByMultiplier)
                add(fmt::format(fmt::runtime(sentence), brief(result.left), brief(result.right)));
        }
        if (!lengthTold) add(lengthSentence(problem, previous, step));
        if (step.kind == StepKind::BarrierDecrease && !step.tests.empty() &&
            !step.tests.back().passed())
            add("The search makes no more progress, so this barrier problem counts as solved.");
        if (step.kind == StepKind::MultiplierUpdate)
            add(multiplierSentence(problem, previous, step));
        if (explanation.reasons.empty()) add("The whole Newton step was taken, with no test.");
    }
    const std::vector<std::string> outside =
        violatedLabels(problem, step.rows, negligibleViolation);
    if (!step.method->whyOutside.empty() && !outside.empty() && index > 0)
        explanation.outside =
            fmt::format("x violates {}: {}", listInWords(outside, 3), step.method->whyOutside);
    return explanation;
}

std::vector<Force> forcesAt(const Problem& problem, const Step& step) {
    Point point = problem.point(step.x);
    if (!problem.exact().evaluator()->valuesAndSlopes(point)) return {};
    std::vector<Force> forces{{-1, -point.gradient}};
    for (Index i = 0; i < problem.rowCount(); ++i)
        if (step.multipliers[i] != 0)
            forces.push_back({i, step.multipliers[i] * denseRows(point.jacobian, {i}).transpose()});
    return forces;
}

std::optional<double> observedOrder(const std::vector<double>& errors, double noise) {
    // The falling tail, without the steps that only repeat a point.
    std::vector<double> logs;
    for (const double error : errors) {
        if (!(error > noise)) continue;
        if (!logs.empty() && std::log(error) > logs.back() + 0.1) logs.clear();
        if (logs.empty() || std::log(error) < logs.back() - 0.1) logs.push_back(std::log(error));
    }
    if (logs.size() < 3) return std::nullopt;
    // The least-squares slope of log eₖ₊₁ against log eₖ; a long tail needs more pairs to even it
    // out.
    const auto pairs =
        static_cast<Index>(std::min(logs.size() - 1, std::max<std::size_t>(3, logs.size() / 2)));
    const Eigen::Map<const Eigen::ArrayXd> tail(&logs[logs.size() - pairs - 1], pairs + 1);
    const Eigen::ArrayXd before = tail.head(pairs) - tail.head(pairs).mean();
    return (before * tail.tail(pairs)).sum() / before.square().sum();
}

std::optional<double> observedOrder(const Trace& trace, const Vector& solution) {
    constexpr Index mostSteps = 3000;
    std::vector<double> errors;
    for (Index k = std::max<Index>(trace.size() - mostSteps, 0); k < trace.size(); ++k) {
        double squares = 0;
        for (Index j = 0; j < solution.size(); ++j)
            squares += std::pow(trace.x(k, j) - solution[j], 2);
        errors.push_back(std::sqrt(squares));
    }
    return observedOrder(errors, distanceNoise(solution));
}

} // namespace kktlab::solver
