#include "solver/report/summary.h"

#include "solver/problem/wording.h"

#include <fmt/core.h>

namespace kktlab::solver {

std::string resultHeadline(const Problem& problem, const Result& result) {
    if (result.stop == Stop::Cancelled) return "Stopped";
    if (result.stop == Stop::NotApplicable && result.verdict.finding == Finding::Unknown)
        return "Does not apply";
    const std::string_view words = headline(problem, result.verdict.finding);
    const bool showsValue = result.verdict.isMinimum() || result.verdict.finding == Finding::Saddle;
    if (showsValue && result.objective != 0 && std::abs(result.objective) < 1e-12)
        return fmt::format("{}, f ≈ 0", words);
    return showsValue ? fmt::format("{}, f = {:.7g}", words, result.objective) : std::string(words);
}

std::string bindingInWords(const Problem& problem, const Verdict& verdict) {
    if (!verdict.feasible || problem.structure().constraints.empty()) return {};
    std::vector<std::string> binding;
    std::vector<std::string> slack;
    for (const Constraint& constraint : problem.structure().constraints) {
        std::string label = constraint.label;
        // Of a range, the end that binds says more.
        if (constraint.kind == ConstraintKind::Inequality)
            for (const Index row : verdict.activeRows)
                if (row >= constraint.firstRow && row < constraint.firstRow + constraint.rowCount)
                    label = problem.row(row).label;
        (verdict.binds(constraint) ? binding : slack).push_back(std::move(label));
    }
    if (binding.empty()) return "No constraint binds";
    std::string text =
        fmt::format("{} {}", listInWords(binding), binding.size() == 1 ? "binds" : "bind");
    if (slack.empty()) return text;
    if (slack.size() > 3) return fmt::format("{}; the other {} do not", text, slack.size());
    return fmt::format("{}; {} {} not", text, listInWords(slack),
                       slack.size() == 1 ? "does" : "do");
}

} // namespace kktlab::solver
