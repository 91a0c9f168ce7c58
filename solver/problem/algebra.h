#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>

#include <span>
#include <vector>

namespace kktlab::solver {

using Index = Eigen::Index;
using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;

/// One row for each constraint row. A problem fixes the pattern; evaluation fills in the values.
using Jacobian = Eigen::SparseMatrix<double, Eigen::RowMajor>;

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double notANumber = std::numeric_limits<double>::quiet_NaN();
inline constexpr double roundoff = std::numeric_limits<double>::epsilon();

/// The maximum norm, which is 0 for an empty vector.
template <class Derived>
double maxNorm(const Eigen::MatrixBase<Derived>& vector) {
    return vector.size() == 0 ? 0.0 : vector.cwiseAbs().maxCoeff();
}

inline std::span<const double> numbersOf(const Vector& x) {
    return {x.data(), static_cast<std::size_t>(x.size())};
}

inline double rowMaxNorm(const Jacobian& jacobian, Index row) {
    double norm = 0;
    for (Jacobian::InnerIterator entry(jacobian, row); entry; ++entry)
        norm = std::max(norm, std::abs(entry.value()));
    return norm;
}

/// The chosen rows, in that order.
inline Matrix denseRows(const Jacobian& jacobian, const std::vector<Index>& rows) {
    Matrix dense = Matrix::Zero(std::ssize(rows), jacobian.cols());
    for (Index k = 0; k < dense.rows(); ++k)
        for (Jacobian::InnerIterator entry(jacobian, rows[k]); entry; ++entry)
            dense(k, entry.col()) = entry.value();
    return dense;
}

/// A pattern with every entry present.
inline Jacobian densePattern(Index rows, Index columns) {
    return Matrix::Ones(rows, columns).sparseView();
}

} // namespace kktlab::solver
