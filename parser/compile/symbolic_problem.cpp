#include "parser/compile/symbolic_problem.h"

#include "parser/compile/kinks.h"
#include "parser/compile/tape_evaluator.h"

namespace kktlab::parser {
namespace {

using solver::Vector;

class KinksAsVariables final : public solver::SmoothForm {
public:
    KinksAsVariables(const Graph& original, UnkinkedForm unkinked, const std::stop_token& stop)
        : m_original(original), m_kinks(std::move(unkinked.kinks)),
          m_problem(std::move(unkinked.form), stop) {}

    [[nodiscard]] const solver::Problem& problem() const override { return m_problem; }

    [[nodiscard]] Vector lift(const Vector& x) const override {
        const std::vector<double> values =
            m_original.evaluate(m_original.reachable(m_kinks), solver::numbersOf(x));
        Vector lifted(m_problem.variableCount());
        lifted.head(x.size()) = x;
        std::ranges::transform(m_kinks, lifted.begin() + x.size(),
                               [&](NodeId id) { return values[id]; });
        return lifted;
    }

private:
    const Graph& m_original;
    std::vector<NodeId> m_kinks;
    SymbolicProblem m_problem;
};

std::vector<bool> rowsWithExponentials(const StandardForm& form) {
    std::vector<bool> nodes(form.graph.size(), false);
    for (const NodeId id : form.graph.reachable(form.functions)) {
        const Node& node = form.graph[id];
        nodes[id] = operandCount(node.op) > 0 &&
                    (form.graph.isExponential(id) || nodes[node.a] || nodes[node.b]);
    }
    std::vector<bool> rows;
    for (const NodeId root : std::span(form.functions).subspan(1))
        rows.push_back(nodes[root]);
    return rows;
}

} // namespace

SymbolicProblem::SymbolicProblem(StandardForm form, const std::stop_token& stop)
    : SymbolicProblem(std::make_shared<const DifferentiatedForm>(std::move(form), stop), stop) {}

SymbolicProblem::SymbolicProblem(std::shared_ptr<const DifferentiatedForm> form,
                                 const std::stop_token& stop)
    : Problem({form, &form->structure}), m_form(std::move(form)), m_tape(compileTape(*m_form)),
      m_objectiveNodes(m_form->graph.reachable(std::span(m_form->functions).first(1))),
      m_exponentialRows(rowsWithExponentials(*m_form)) {
    try {
        if (std::optional<UnkinkedForm> unkinked = withoutKinks(*m_form))
            m_smoothForm =
                std::make_unique<KinksAsVariables>(m_form->graph, std::move(*unkinked), stop);
    } catch (const GraphTooLarge&) {
        // The problem itself is within the limits, and only a minimum at a kink goes unrecognised.
        m_smoothForm = nullptr;
    }
}

std::unique_ptr<solver::Evaluator> SymbolicProblem::evaluator() const {
    return makeTapeEvaluator(m_tape, *m_form);
}

bool SymbolicProblem::isSameAs(const SymbolicProblem& other) const {
    const solver::Structure& mine = structure();
    const solver::Structure& theirs = other.structure();
    const DifferentiatedForm& form = other.form();
    if (mine.sense != theirs.sense || mine.variables != theirs.variables ||
        mine.rows != theirs.rows || mine.constraints != theirs.constraints ||
        m_form->functions != form.functions)
        return false;
    return std::ranges::all_of(m_form->graph.reachable(m_form->functions),
                               [&](NodeId id) { return m_form->graph[id] == form.graph[id]; });
}

} // namespace kktlab::parser
