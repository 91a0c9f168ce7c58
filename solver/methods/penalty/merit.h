#pragma once

#include "solver/ingredients/closed_forms.h"

namespace kktlab::solver::penalty {

/// The relaxations ξ and the relaxed rows r + ξ. Both are kept, because either can be tiny.
struct Relaxed {
    Vector amounts;
    Vector rows;
};

/// The barrier function p of problem (4).
struct PenaltyBarrier {
    double penalty; // d
    double barrier; // μ

    [[nodiscard]] double value(double objective, const Relaxed& relaxed) const {
        return barrierFunction(
            barrierFunction(objective + penalty * relaxed.amounts.sum(), relaxed.rows, barrier),
            relaxed.amounts, barrier);
    }

    /// The minimiser in ξ: (2μ − dr + √(d²r² + 4μ²))/2d.
    void relaxBest(const Vector& rows, Relaxed& relaxed) const {
        const double square = 4 * barrier * barrier;
        for (Index i = 0; i < rows.size(); ++i) {
            const double larger = positiveRoot(penalty * std::abs(rows[i]), square);
            const double wide = (2 * barrier + larger) / (2 * penalty);
            const double narrow = (2 * barrier + square / larger) / (2 * penalty);
            relaxed.amounts[i] = rows[i] >= 0 ? narrow : wide;
            relaxed.rows[i] = rows[i] >= 0 ? wide : narrow;
        }
    }
};

} // namespace kktlab::solver::penalty
