#pragma once

#include "solver/ingredients/closed_forms.h"

namespace kktlab::solver::ipm {

/// The penalty-barrier function ℒ for fixed y, β and μ. An equality's slack is 0.
struct PenaltyBarrier {
    const Structure& structure;
    const Vector& multipliers;
    double penalty;
    double barrier;

    [[nodiscard]] double value(const Values& values, const Vector& slacks) const {
        double sum = values.objective;
        LogSum walls;
        for (Index i = 0; i < slacks.size(); ++i) {
            const double gap = slacks[i] - values.rows[i];
            sum += gap * (multipliers[i] + penalty / 2 * gap);
            if (!structure.rows[i].equality) walls.add(slacks[i]);
        }
        return sum - barrier * walls.value();
    }

    /// The minimiser in w: (z + √(z² + 4βμ))/2β with z = βh − y.
    void bestSlacks(const Vector& rows, Vector& slacks) const {
        for (Index i = 0; i < rows.size(); ++i)
            slacks[i] =
                structure.rows[i].equality
                    ? 0
                    : positiveRoot(penalty * rows[i] - multipliers[i], 4 * penalty * barrier) /
                          (2 * penalty);
    }
};

} // namespace kktlab::solver::ipm
