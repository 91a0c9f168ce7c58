#include "solver/run/trace.h"

namespace kktlab::solver {

void Trace::append(const Step& step) {
    m_variables = step.x.size();
    m_rows = step.rows.size();
    m_records.push_back(step);
    for (const Vector* part : {&step.x, &step.direction, &step.rows, &step.multipliers})
        m_numbers.insert(m_numbers.end(), part->begin(), part->end());
    m_readings.append(step.readings);
    m_trials.append(step.trials);
    m_tests.append(step.tests);
    m_lines.append(step.lines);
    m_safeguards.append(step.safeguards);
}

void Trace::append(const Trace& other) {
    Step step;
    for (Index i = 0; i < other.size(); ++i) {
        other.unpack(i, step);
        append(step);
    }
}

std::size_t Trace::bytes() const {
    return m_records.size() * sizeof(StepSummary) + m_numbers.size() * sizeof(double) +
           m_readings.bytes() + m_trials.bytes() + m_tests.bytes() + m_lines.bytes() +
           m_safeguards.bytes();
}

Step Trace::step(Index index) const {
    Step step;
    unpack(index, step);
    return step;
}

double Trace::value(Index index, const Quantity& quantity) const {
    const auto end = m_readings.end(index);
    const auto found =
        std::ranges::find(m_readings.begin(index), end, &quantity, &Reading::quantity);
    return found == end ? notANumber : found->value;
}

double Trace::value(Index index, Role role) const {
    const Quantity* quantity = summary(index).method->quantity(role);
    return quantity != nullptr ? value(index, *quantity) : notANumber;
}

double Trace::barrierAimedAt(Index index) const {
    const StepKind kind = summary(index).kind;
    const bool wasComputed = index > 0 && kind != StepKind::Restart && kind != StepKind::BestPoint;
    return value(wasComputed ? index - 1 : index, Role::Barrier);
}

void Trace::unpack(Index index, Step& step) const {
    static_cast<StepSummary&>(step) = m_records[index];
    auto next = m_numbers.begin() + index * 2 * (m_variables + m_rows);
    const auto take = [&next](Vector& part, Index size) {
        part.resize(size);
        std::copy_n(next, size, part.data());
        next += size;
    };
    take(step.x, m_variables);
    take(step.direction, m_variables);
    take(step.rows, m_rows);
    take(step.multipliers, m_rows);
    m_readings.copyTo(index, step.readings);
    m_trials.copyTo(index, step.trials);
    m_tests.copyTo(index, step.tests);
    m_lines.copyTo(index, step.lines);
    m_safeguards.copyTo(index, step.safeguards);
}

} // namespace kktlab::solver
