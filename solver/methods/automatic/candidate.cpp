#include "solver/methods/automatic/candidate.h"

#include "solver/analysis/geometry.h"
#include "solver/analysis/local_model.h"
#include "solver/analysis/restoration.h"

namespace kktlab::solver::automatic {

Candidate Assessor::assess(Outcome outcome) const {
    Candidate candidate{std::move(outcome), {}};
    if (m_stop.stop_requested()) return candidate;
    candidate.verdict = judge(m_problem, candidate.outcome.x, m_start, m_stop);
    Point point = m_problem.point(candidate.outcome.x);
    if (m_problem.exact().evaluator()->values(point)) {
        candidate.objective = point.objective;
        candidate.violation = m_problem.worstViolation(point.rows);
    }
    return candidate;
}

void Assessor::sharpen(Candidate& candidate) const {
    const SmoothForm* form = m_problem.smoothForm();
    const Problem& smooth = form != nullptr ? form->problem() : m_problem.exact();
    const Finding finding = candidate.verdict.finding;
    std::optional<Vector> better;
    // At the exact corner of a pair no multipliers exist, so the method's own point says more.
    if ((finding == Finding::FritzJohn && !smooth.hasPairs()) || finding == Finding::Infeasible ||
        (finding == Finding::Unknown && !candidate.verdict.feasible))
        better = candidate.verdict.witness;
    if (finding == Finding::Unknown && !better && !m_stop.stop_requested()) {
        better = polish(
            smooth, form != nullptr ? form->lift(candidate.outcome.x) : candidate.outcome.x, 0.1);
        if (better) better->conservativeResize(m_start.size());
    }
    if (!better) return;
    Outcome moved = candidate.outcome;
    moved.x = *better;
    Candidate sharper = assess(std::move(moved));
    if (sharper.rank().first <= candidate.rank().first) candidate = std::move(sharper);
}

Vector Assessor::beyond(const Candidate& candidate) const {
    const Vector step =
        candidate.verdict.witness.value_or(candidate.outcome.x) - candidate.outcome.x;
    const std::unique_ptr<Evaluator> evaluator = m_problem.evaluator();
    Point point = m_problem.point(candidate.outcome.x);
    Vector best = candidate.outcome.x + step;
    double lowest = candidate.objective;
    for (int doublings = 1; doublings < 20; ++doublings) {
        point.x = candidate.outcome.x + std::ldexp(1.0, doublings) * step;
        if (relativeDistance(candidate.outcome.x, point.x) > 1 ||
            !restore(m_problem, *evaluator, point) || !(point.objective < lowest))
            break;
        best = point.x;
        lowest = point.objective;
    }
    return best;
}

} // namespace kktlab::solver::automatic
