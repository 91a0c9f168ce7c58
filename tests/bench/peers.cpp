#include "tests/bench/peers.h"

#include <IpIpoptApplication.hpp>
#include <IpTNLP.hpp>
#include <nlopt.h>

namespace kktlab::testing {
namespace {

using solver::Index;
using solver::Vector;
using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

class IpoptProblem final : public Ipopt::TNLP {
public:
    IpoptProblem(BoundedForm& form, Vector& result) : m_form(form), m_result(result) {}

    bool get_nlp_info(int& variables, int& rows, int& slopes, int& curvatures,
                      IndexStyleEnum& style) override {
        variables = static_cast<int>(m_form.start.size());
        rows = static_cast<int>(m_form.rows.size());
        slopes = 0;
        for (const Index row : m_form.rows)
            slopes +=
                static_cast<int>(m_form.problem.structure().pattern.innerVector(row).nonZeros());
        curvatures = variables * (variables + 1) / 2;
        style = C_STYLE;
        return true;
    }
    bool get_bounds_info(int /*variables*/, double* lower, double* upper, int rows,
                         double* rowLower, double* rowUpper) override {
        std::ranges::copy(m_form.lower, lower);
        std::ranges::copy(m_form.upper, upper);
        for (int i = 0; i < rows; ++i) {
            rowLower[i] = 0;
            rowUpper[i] = m_form.problem.isEquality(m_form.rows[i]) ? 0 : solver::infinity;
        }
        return true;
    }
    bool get_starting_point(int /*variables*/, bool /*wantsX*/, double* x, bool /*wantsZ*/,
                            double* /*zLower*/, double* /*zUpper*/, int /*rows*/,
                            bool /*wantsMultipliers*/, double* /*multipliers*/) override {
        std::ranges::copy(m_form.start, x);
        return true;
    }
    bool eval_f(int /*variables*/, const double* x, bool /*isNew*/, double& objective) override {
        const solver::Point* point = m_form.at(x, false);
        if (point != nullptr) objective = point->objective;
        return point != nullptr;
    }
    bool eval_grad_f(int /*variables*/, const double* x, bool /*isNew*/,
                     double* gradient) override {
        const solver::Point* point = m_form.at(x, true);
        if (point != nullptr) std::ranges::copy(point->gradient, gradient);
        return point != nullptr;
    }
    bool eval_g(int /*variables*/, const double* x, bool /*isNew*/, int rows,
                double* values) override {
        const solver::Point* point = m_form.at(x, false);
        if (point != nullptr) Eigen::Map<Vector>(values, rows) = point->rows(m_form.rows);
        return point != nullptr;
    }
    bool eval_jac_g(int /*variables*/, const double* x, bool /*isNew*/, int rows, int /*count*/,
                    int* rowOf, int* columnOf, double* values) override {
        const solver::Point* point = values == nullptr ? nullptr : m_form.at(x, true);
        if (values != nullptr && point == nullptr) return false;
        const solver::Jacobian& jacobian =
            point == nullptr ? m_form.problem.structure().pattern : point->jacobian;
        for (int i = 0; i < rows; ++i)
            for (solver::Jacobian::InnerIterator entry(jacobian, m_form.rows[i]); entry; ++entry)
                if (values != nullptr) {
                    *values++ = entry.value();
                } else {
                    *rowOf++ = i;
                    *columnOf++ = static_cast<int>(entry.col());
                }
        return true;
    }
    bool eval_h(int variables, const double* x, bool /*isNew*/, double weight, int rows,
                const double* multipliers, bool /*areNew*/, int /*count*/, int* rowOf,
                int* columnOf, double* values) override {
        if (values != nullptr) {
            Vector ours = Vector::Zero(m_form.problem.rowCount());
            ours(m_form.rows) = -Eigen::Map<const Vector>(multipliers, rows);
            const solver::Point* point = m_form.at(x, false);
            if (point == nullptr || !m_form.evaluator->curvature(*point, weight, ours, m_hessian))
                return false;
        }
        for (int i = 0; i < variables; ++i)
            for (int j = 0; j <= i; ++j)
                if (values != nullptr) {
                    *values++ = m_hessian(i, j);
                } else {
                    *rowOf++ = i;
                    *columnOf++ = j;
                }
        return true;
    }
    void finalize_solution(Ipopt::SolverReturn /*status*/, int variables, const double* x,
                           const double* /*zLower*/, const double* /*zUpper*/, int /*rows*/,
                           const double* /*values*/, const double* /*multipliers*/,
                           double /*objective*/, const Ipopt::IpoptData* /*data*/,
                           Ipopt::IpoptCalculatedQuantities* /*quantities*/) override {
        if (x != nullptr) m_result = Eigen::Map<const Vector>(x, variables);
    }

private:
    BoundedForm& m_form;
    Vector& m_result;
    solver::Matrix m_hessian;
};

struct RowGroup {
    BoundedForm& form;
    std::vector<Index> rows{};
};

double slsqpObjective(unsigned /*variables*/, const double* x, double* gradient, void* data) {
    const solver::Point* point = static_cast<BoundedForm*>(data)->at(x, gradient != nullptr);
    if (point == nullptr) return solver::infinity;
    if (gradient != nullptr) std::ranges::copy(point->gradient, gradient);
    return point->objective;
}

// NLopt wants c(x) <= 0.
void slsqpRows(unsigned rows, double* values, unsigned variables, const double* x, double* slopes,
               void* data) {
    const auto& group = *static_cast<RowGroup*>(data);
    const solver::Point* point = group.form.at(x, slopes != nullptr);
    for (unsigned i = 0; i < rows; ++i)
        values[i] = point == nullptr ? solver::infinity : -point->rows[group.rows[i]];
    if (slopes == nullptr || point == nullptr) return;
    Eigen::Map<RowMajor> dense(slopes, rows, variables);
    dense.setZero();
    for (unsigned i = 0; i < rows; ++i)
        for (solver::Jacobian::InnerIterator entry(point->jacobian, group.rows[i]); entry; ++entry)
            dense(i, entry.col()) = -entry.value();
}

} // namespace

BoundedForm::BoundedForm(const solver::Problem& base, const Vector& from)
    : problem(base), evaluator(base.evaluator()), start(from),
      lower(Vector::Constant(from.size(), -solver::infinity)), upper(-lower),
      m_point(base.point(from)) {
    evaluator->values(m_point);
    evaluator->slopes(m_point);
    for (Index i = 0; i < base.rowCount(); ++i) {
        if (!base.row(i).linear || base.isEquality(i) ||
            m_point.jacobian.innerVector(i).nonZeros() != 1) {
            rows.push_back(i);
            continue;
        }
        const solver::Jacobian::InnerIterator entry(m_point.jacobian, i);
        const double bound = from[entry.col()] - m_point.rows[i] / entry.value();
        if (entry.value() > 0)
            lower[entry.col()] = std::max(lower[entry.col()], bound);
        else
            upper[entry.col()] = std::min(upper[entry.col()], bound);
    }
    m_point.x.setConstant(solver::notANumber);
}

const solver::Point* BoundedForm::at(const double* x, bool withSlopes) {
    if (const Eigen::Map<const Vector> asked(x, start.size()); m_point.x != asked) {
        m_point.x = asked;
        m_defined = evaluator->values(m_point);
        m_hasSlopes = false;
    }
    if (m_defined && withSlopes && !m_hasSlopes) m_hasSlopes = evaluator->slopes(m_point);
    return m_defined && (m_hasSlopes || !withSlopes) ? &m_point : nullptr;
}

Vector solveWithIpopt(BoundedForm& form) {
    // Made once, so that setting it up is not timed.
    static const Ipopt::SmartPtr<Ipopt::IpoptApplication> ipopt = [] {
        const Ipopt::SmartPtr<Ipopt::IpoptApplication> made = IpoptApplicationFactory();
        made->Options()->SetIntegerValue("print_level", 0);
        made->Options()->SetStringValue("sb", "yes");
        // It relaxes each bound a little; clipping the answer back would break the equalities.
        made->Options()->SetStringValue("honor_original_bounds", "no");
        made->Initialize("");
        return made;
    }();
    Vector x = form.start;
    ipopt->OptimizeTNLP(new IpoptProblem(form, x));
    return x;
}

Vector solveWithSlsqp(BoundedForm& form) {
    const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> slsqp(
        nlopt_create(NLOPT_LD_SLSQP, form.start.size()), nlopt_destroy);
    RowGroup equalities{form};
    RowGroup inequalities{form};
    for (const Index row : form.rows)
        (form.problem.isEquality(row) ? equalities : inequalities).rows.push_back(row);
    const std::vector<double> tolerances(form.rows.size(), 1e-8);
    nlopt_set_min_objective(slsqp.get(), slsqpObjective, &form);
    nlopt_add_equality_mconstraint(slsqp.get(), equalities.rows.size(), slsqpRows, &equalities,
                                   tolerances.data());
    nlopt_add_inequality_mconstraint(slsqp.get(), inequalities.rows.size(), slsqpRows,
                                     &inequalities, tolerances.data());
    nlopt_set_lower_bounds(slsqp.get(), form.lower.data());
    nlopt_set_upper_bounds(slsqp.get(), form.upper.data());
    nlopt_set_xtol_rel(slsqp.get(), 1e-8);
    nlopt_set_maxeval(slsqp.get(), 3000);
    Vector x = form.start.cwiseMax(form.lower).cwiseMin(form.upper);
    double objective = 0;
    nlopt_optimize(slsqp.get(), x.data(), &objective);
    return x;
}

} // namespace kktlab::testing
