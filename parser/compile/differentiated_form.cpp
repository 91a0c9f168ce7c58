#include "parser/compile/differentiated_form.h"

#include "parser/graph/differentiator.h"

namespace kktlab::parser {

DifferentiatedForm::DifferentiatedForm(StandardForm form, const std::stop_token& stop)
    : StandardForm(std::move(form)) {
    Differentiator differentiator(graph);
    const auto heedStop = [&stop] {
        if (stop.stop_requested()) throw InputError({}, "Reading was stopped.");
    };
    slopes.assign(structure.variables.size(), graph.constant(0));
    for (const auto& [variable, node] : differentiator.gradient(functions[0]))
        slopes[variable] = node;

    std::vector<Differentiator::Term> lagrangian{{functions[0], graph.weight(0)}};
    structure.pattern.resize(std::ssize(structure.rows), std::ssize(structure.variables));
    for (std::uint32_t i = 0; i < structure.rows.size(); ++i) {
        heedStop();
        bool& linear = structure.rows[i].linear;
        linear = true;
        structure.pattern.startVec(i);
        for (const auto& [variable, node] : differentiator.gradient(functions[i + 1])) {
            structure.pattern.insertBack(i, variable) = 1;
            slopes.push_back(node);
            linear = linear && !graph[node].varies();
        }
        if (!linear) lagrangian.push_back({functions[i + 1], graph.weight(i + 1)});
    }
    structure.pattern.finalize();

    for (const auto& [row, slope] : differentiator.gradient(lagrangian)) {
        heedStop();
        for (const auto& [column, node] : differentiator.gradient(slope, row)) {
            curvatures.push_back(node);
            curvatureEntries.push_back({row, column});
        }
    }
}

} // namespace kktlab::parser
