#pragma once

#include "solver/run/step.h"

#include <deque>

namespace kktlab::solver {

/// The steps of a run, packed so that a million of them cost no allocation each and growing never
/// copies what is there.
class Trace {
public:
    void append(const Step& step);
    void append(const Trace& other);

    [[nodiscard]] Index size() const { return std::ssize(m_records); }
    [[nodiscard]] bool empty() const { return m_records.empty(); }
    [[nodiscard]] std::size_t bytes() const;

    [[nodiscard]] Step step(Index index) const;
    [[nodiscard]] const StepSummary& summary(Index index) const { return m_records[index]; }
    [[nodiscard]] double x(Index index, Index variable) const { return number(index, variable); }
    [[nodiscard]] double row(Index index, Index row) const {
        return number(index, 2 * m_variables + row);
    }
    [[nodiscard]] double multiplier(Index index, Index row) const {
        return number(index, 2 * m_variables + m_rows + row);
    }
    /// NaN if the step has no such quantity.
    [[nodiscard]] double value(Index index, const Quantity& quantity) const;
    [[nodiscard]] double value(Index index, Role role) const;

    /// The μ with which a step was computed. Its own reading is the μ for the next step.
    [[nodiscard]] double barrierAimedAt(Index index) const;

private:
    /// Lists of any length, one for each step, end to end.
    template <class Item>
    struct Lists {
        std::deque<Item> items;
        std::deque<std::uint32_t> ends;

        void append(const std::vector<Item>& list) {
            items.insert(items.end(), list.begin(), list.end());
            ends.push_back(static_cast<std::uint32_t>(items.size()));
        }
        [[nodiscard]] auto begin(Index index) const {
            return items.begin() + (index == 0 ? 0 : ends[index - 1]);
        }
        [[nodiscard]] auto end(Index index) const { return items.begin() + ends[index]; }
        void copyTo(Index index, std::vector<Item>& list) const {
            list.assign(begin(index), end(index));
        }
        [[nodiscard]] std::size_t bytes() const {
            // NOLINTNEXTLINE(bugprone-sizeof-expression): some items are pointers
            return items.size() * sizeof(Item) + ends.size() * sizeof(std::uint32_t);
        }
    };

    [[nodiscard]] double number(Index index, Index offset) const {
        return m_numbers[index * 2 * (m_variables + m_rows) + offset];
    }
    void unpack(Index index, Step& step) const;

    Index m_variables = 0;
    Index m_rows = 0;
    std::deque<StepSummary> m_records;
    std::deque<double> m_numbers; // x, direction, rows and multipliers of each step
    Lists<Reading> m_readings;
    Lists<Trial> m_trials;
    Lists<TestResult> m_tests;
    Lists<const Line*> m_lines;
    Lists<const Option*> m_safeguards;
};

} // namespace kktlab::solver
