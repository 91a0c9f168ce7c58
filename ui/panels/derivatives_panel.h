#pragma once

#include "ui/session/refresher.h"
#include "ui/widgets/formula_view.h"

namespace kktlab::ui {

/// Symbolic derivatives, each with its value at a point and its gap from finite differences.
struct DerivativeSheet {
    struct Entry {
        Index function;             ///< 0 for the objective, i + 1 for row i
        std::vector<Index> against; ///< one variable or two
        parser::NodeId formula;
        double value = 0;
        double gap = 0;
    };

    parser::Graph graph;
    std::vector<Entry> entries;
    bool complete = true;
};

/// The objective's are those of the objective as typed. Central differences are used unless
/// `derivatives` is forward.
DerivativeSheet derivativeSheet(const std::shared_ptr<const parser::SymbolicProblem>& problem,
                                const Vector& x, solver::Derivatives derivatives,
                                const std::stop_token& stop);

class DerivativesPanel final : public FormulaView {
public:
    explicit DerivativesPanel(Workbench& bench, QWidget* parent = nullptr);

private:
    void refresh();

    Workbench& m_bench;
    Refresher m_refresher;
    Lazy<std::tuple<std::uint64_t, std::size_t, Index>, DerivativeSheet> m_sheet;
};

} // namespace kktlab::ui
