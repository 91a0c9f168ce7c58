#pragma once

#include "parser/ampl/evaluator.h"

namespace kktlab::parser::ampl {

/// A statement that does something, as opposed to one that declares something.
struct Command {
    /// let, fix, unfix, drop, restore, objective, for, repeat, if, break or continue, or one
    /// that is passed over.
    std::string word{};
    Place place{};
    std::optional<Expr> indexing{};
    std::optional<Expr> target{};
    /// A value, or a condition that is tested first.
    std::optional<Expr> value{};
    /// The condition that a repeat tests last.
    std::optional<Expr> afterwards{};
    std::vector<Command> body{};
    std::vector<Command> otherwise{};
};

/// Takes the rest of the command that `word` began. Fails where a missing semicolon would make it
/// skip part of the problem too.
void skipCommand(Scanner& scanner, const Lexeme& word);

class Commands {
public:
    Commands(Entities& entities, Evaluator& evaluator)
        : m_entities(entities), m_evaluator(evaluator) {}

    /// Whether the scanner is at a command. Fails at one that is not supported.
    static bool isNext(Scanner& scanner);
    void readAndRun(Scanner& scanner);

    /// The objective that the model chose with the command "objective".
    [[nodiscard]] const std::optional<Evaluator::Instance>& chosenObjective() const {
        return m_objective;
    }

    [[nodiscard]] const std::vector<Command>& checks() const { return m_checks; }
    /// The first command that changed something after the last "solve", if there was one.
    [[nodiscard]] const std::optional<Place>& changeAfterSolve() const {
        return m_changeAfterSolve;
    }

    /// The first place that takes a variable's value after a "solve", and so gets its start.
    [[nodiscard]] const std::optional<Place>& useOfResult() const { return m_useOfResult; }

private:
    enum class Flow : std::uint8_t { Next, Break, Continue };

    Command read(Scanner& scanner);
    void keepCheck(Scanner scanner, const Place& place);
    std::vector<Command> readBlock(Scanner& scanner);
    Flow run(const Command& command);
    Flow runBlock(const std::vector<Command>& block);
    void assign(const Command& command, const Expr& target);
    void noteUseOfResult(const Place& place);

    Entities& m_entities;
    Evaluator& m_evaluator;
    std::optional<Evaluator::Instance> m_objective;
    std::vector<Command> m_checks;
    bool m_solved = false;
    std::optional<Place> m_changeAfterSolve;
    std::optional<Place> m_useOfResult;
    std::size_t m_depth = 0;
};

} // namespace kktlab::parser::ampl
