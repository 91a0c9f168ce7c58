#pragma once

#include "solver/problem/problem.h"

#include <utility>

namespace kktlab::solver {

/// z + √(z² + c) for c >= 0, in the conjugate form where that would cancel.
inline double positiveRoot(double z, double c) {
    const double root = std::abs(z) < 1e150 ? std::sqrt(z * z + c) : std::abs(z);
    return z >= 0 ? z + root : c / (root - z);
}

/// Σ log(factor), with one logarithm for many factors. NaN if a factor is not positive.
class LogSum {
public:
    void add(double factor) {
        if (factor > 1e-30 && factor < 1e30) {
            m_product *= factor;
            if (m_product > 1e-250 && m_product < 1e250) return;
            factor = std::exchange(m_product, 1);
        }
        m_sum += factor > 0 ? std::log(factor) : notANumber;
    }
    [[nodiscard]] double value() const { return m_sum + std::log(m_product); }

private:
    double m_sum = 0;
    double m_product = 1;
};

/// f − μ Σ log c, which is NaN unless every row is positive.
inline double barrierFunction(double objective, const Vector& rows, double barrier) {
    LogSum walls;
    for (const double row : rows)
        walls.add(row);
    return objective - barrier * walls.value();
}

/// The largest length up to 1 that leaves each positive value at least 1 − share of itself.
inline double lengthToBoundary(const Vector& values, const Vector& change, double share) {
    double length = 1;
    for (Index i = 0; i < values.size(); ++i)
        if (change[i] < 0 && values[i] > 0)
            length = std::min(length, -share * values[i] / change[i]);
    return length;
}

/// The part of a row's value that is penalised.
inline double shortfall(const Structure& structure, Index i, double row) {
    return structure.rows[i].equality ? row : std::min(row, 0.0);
}

/// f + (weight/2)‖shortfalls‖².
inline double penaltyFunction(const Structure& structure, const Values& values, double weight) {
    double squares = 0;
    for (Index i = 0; i < values.rows.size(); ++i)
        squares += std::pow(shortfall(structure, i, values.rows[i]), 2);
    return values.objective + weight / 2 * squares;
}

} // namespace kktlab::solver
