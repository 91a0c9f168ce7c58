#include "parser/ampl/commands.h"

#include "parser/ampl/nesting.h"
#include "parser/text/limits.h"

#include <fmt/core.h>

#include <algorithm>

namespace kktlab::parser::ampl {
namespace {

/// These report or solve, and leave the problem as it is.
bool isPassedOver(const Lexeme& word) {
    return word.isOneOf({"solve", "display", "_display", "csvdisplay", "print", "printf", "option",
                         "options", "check", "expand", "solexpand", "show", "xref", "write",
                         "close", "suffix"});
}

bool isAtEnd(Scanner& scanner) {
    return scanner.peek().is(";") || scanner.peek().kind == Lexeme::Kind::End;
}

/// "while c" or "until c", as the condition for going on.
std::optional<Expr> readLoopCondition(Scanner& scanner) {
    if (scanner.accept("while")) return ExprParser(scanner).parse();
    Expr negation{Expr::Kind::Unary, scanner.peek().place, "not"};
    if (!scanner.accept("until")) return std::nullopt;
    negation.operands.push_back(ExprParser(scanner).parse());
    return negation;
}

/// Whether it leaves the problem as it is, whatever its conditions come to.
bool onlyReports(const Command& command) {
    if (command.target || isOneOf(command.word, {"solve", "break", "continue", "repeat"}))
        return false;
    return std::ranges::all_of(command.body, onlyReports) &&
           std::ranges::all_of(command.otherwise, onlyReports);
}

/// Whether `word`, which begins a line, begins a declaration or a command that matters.
bool beginsStatement(const Lexeme& before, const Lexeme& word, const Lexeme& after) {
    if (word.isOneOf({"subject", "subj", "minimize", "maximize", "var", "param", "set", "let",
                      "fix", "unfix", "drop", "restore", "for", "repeat"}))
        return true;
    const bool afterOperand =
        before.kind == Lexeme::Kind::Symbol
            ? before.isOneOf({"]", ")"})
            : !isPassedOver(before) && !before.isOneOf({"and", "or", "not", "if", "then", "else",
                                                        "in", "within", "union", "less"});
    return word.kind == Lexeme::Kind::Word && after.isOneOf({":", "{"}) &&
           (afterOperand || before.is("solve"));
}

} // namespace

void skipCommand(Scanner& scanner, const Lexeme& word) {
    Lexeme before = word;
    for (int depth = 0; !isAtEnd(scanner) && (depth > 0 || !scanner.peek().is("}"));) {
        Lexeme skipped = scanner.take();
        const bool beginsLine = depth == 0 && skipped.place.span.line > before.place.span.line;
        if (skipped.is("s.t.") || (beginsLine && beginsStatement(before, skipped, scanner.peek())))
            word.place.fail(fmt::format("This '{}' needs a ';' at its end.", word.text));
        depth += static_cast<int>(skipped.is("{")) - static_cast<int>(skipped.is("}"));
        before = std::move(skipped);
    }
    scanner.accept(";");
}

bool Commands::isNext(Scanner& scanner) {
    const Lexeme second = scanner.peekSecond();
    const Lexeme& word = scanner.peek();
    // A constraint may be named like a command.
    if (second.is(":") && !word.is("check")) return false;
    if (word.is("function"))
        word.place.fail(fmt::format("The external function '{}' is not supported.", second.text));
    if (word.isOneOf({"include", "commands", "read", "table", "load", "call", "shell", "cd", "node",
                      "arc", "problem", "environ", "reset", "update", "delete", "purge",
                      "redeclare", "solution"}))
        word.place.fail(fmt::format("The statement '{}' is not supported.", word.text));
    return isPassedOver(word) ||
           word.isOneOf({"let", "fix", "unfix", "drop", "restore", "objective", "for", "repeat",
                         "if", "break", "continue", ";"});
}

void Commands::readAndRun(Scanner& scanner) {
    run(read(scanner));
}

std::vector<Command> Commands::readBlock(Scanner& scanner) {
    std::vector<Command> block;
    if (!scanner.accept("{"))
        block.push_back(read(scanner));
    else
        while (!scanner.accept("}"))
            block.push_back(read(scanner));
    return block;
}

Command Commands::read(Scanner& scanner) {
    const Nesting nesting(m_depth, limits::nesting, scanner.peek().place, nestedTooDeeply);
    if (!isNext(scanner)) scanner.failExpecting("a command such as let");
    const Lexeme word = scanner.take();
    Command command{word.text, word.place};
    ExprParser parser(scanner);
    if (word.is(";")) return {};
    if (word.is("check") && m_depth == 1) keepCheck(scanner, word.place);
    if (isPassedOver(word)) {
        skipCommand(scanner, word);
        return command;
    }
    if (word.is("if")) {
        command.value = parser.parse();
        scanner.expect("then");
        command.body = readBlock(scanner);
        if (scanner.peek().is(";") && scanner.peekSecond().is("else")) scanner.take();
        if (scanner.accept("else")) command.otherwise = readBlock(scanner);
    } else if (word.is("for")) {
        command.indexing = parser.parseBraces();
        command.body = readBlock(scanner);
    } else if (word.is("repeat")) {
        command.value = readLoopCondition(scanner);
        command.body = readBlock(scanner);
        command.afterwards = readLoopCondition(scanner);
    } else {
        if (scanner.peek().is("{")) command.indexing = parser.parseBraces();
        if (!word.is("break") && !word.is("continue")) command.target = parser.parseReference();
        if (scanner.accept(":=")) command.value = parser.parse();
        if (word.is("let") && !command.value) scanner.failExpecting("':='");
        if (!isAtEnd(scanner) && !scanner.peek().is("}")) scanner.failExpecting("';'");
        scanner.accept(";");
    }
    // Its conditions may ask for results, which there are none of.
    return onlyReports(command) ? Command{} : std::move(command);
}

/// A check changes nothing in the problem, so one that cannot be read is passed over.
void Commands::keepCheck(Scanner scanner, const Place& place) {
    Command check{"check", place};
    try {
        if (scanner.peek().is("{")) check.indexing = ExprParser(scanner).parseBraces();
        scanner.accept(":");
        check.value = ExprParser(scanner).parse();
    } catch (const InputError&) {
        return;
    }
    m_checks.push_back(std::move(check));
}

Commands::Flow Commands::runBlock(const std::vector<Command>& block) {
    for (const Command& command : block)
        if (const Flow flow = run(command); flow != Flow::Next) return flow;
    return Flow::Next;
}

Commands::Flow Commands::run(const Command& command) {
    const auto holds = [this](const std::optional<Expr>& condition) {
        if (!condition) return true;
        const std::size_t reads = m_evaluator.startsRead();
        const bool truth = m_evaluator.number(*condition) != 0;
        if (m_evaluator.startsRead() > reads) noteUseOfResult(condition->place);
        return truth;
    };
    m_evaluator.spend(1, command.place);
    if (command.word == "break") return Flow::Break;
    if (command.word == "continue") return Flow::Continue;
    if (command.word == "if")
        return runBlock(holds(command.value) ? command.body : command.otherwise);
    if (command.word == "for")
        m_evaluator.forEach(command.indexing,
                            [&](const Key&) { return runBlock(command.body) != Flow::Break; });
    if (command.word == "repeat")
        while (holds(command.value) && runBlock(command.body) != Flow::Break &&
               holds(command.afterwards))
            m_evaluator.spend(10, command.place);
    if (command.word == "solve") {
        m_solved = true;
        m_changeAfterSolve.reset();
    }
    if (command.target) assign(command, *command.target);
    return Flow::Next;
}

void Commands::assign(const Command& command, const Expr& target) {
    if (target.isSuffix()) target.failAsSuffix();
    Entity& entity = m_entities.get(target.text, target.place);
    const std::string& word = command.word;
    if (word == "let" && entity.kind == Entity::Kind::Constraint) return; // a first multiplier
    const std::size_t reads = m_evaluator.startsRead();
    const bool isObjective =
        entity.kind == Entity::Kind::Minimize || entity.kind == Entity::Kind::Maximize;
    const bool takesValue = word == "let" || word.ends_with("fix");
    if (takesValue != (!isObjective && entity.kind != Entity::Kind::Constraint) ||
        (word.ends_with("fix") && entity.kind != Entity::Kind::Variable) ||
        (word == "objective" && !isObjective))
        target.place.fail(fmt::format("'{}' cannot be used on '{}'.", word, entity.name));
    // A let on a defined variable only suggests a start.
    if (takesValue && entity.definition && (entity.kind != Entity::Kind::Variable || word == "fix"))
        target.place.fail(fmt::format("'{}' is defined in the model, so {} cannot change it.",
                                      entity.name, word));

    // As in AMPL, every right side is evaluated before any is assigned.
    std::vector<std::pair<Key, std::optional<Value>>> changes;
    const bool wholeEntity = word != "let" && target.operands.empty() && entity.subscripts > 0;
    m_evaluator.forEach(wholeEntity ? entity.indexing : command.indexing, [&](const Key& key) {
        m_evaluator.spend(6, command.place);
        changes.emplace_back(wholeEntity ? key : m_evaluator.instanceOf(target).key, std::nullopt);
        if (command.value) changes.back().second = m_evaluator.evaluate(*command.value);
        return true;
    });
    for (auto& [key, value] : changes) {
        if (value) entity.given[key] = std::move(*value);
        if (word == "fix" || word == "drop") entity.withheld.insert(key);
        if (word == "unfix" || word == "restore") entity.withheld.erase(key);
        if (word == "objective") m_objective = {&entity, key};
    }

    if (m_evaluator.startsRead() > reads || (word == "fix" && !command.value))
        noteUseOfResult(command.place);
    if (m_solved && !m_changeAfterSolve) m_changeAfterSolve = command.place;
    m_evaluator.spend(Entities::markChanged(entity), command.place);
}

void Commands::noteUseOfResult(const Place& place) {
    if (m_solved && !m_useOfResult) m_useOfResult = place;
}

} // namespace kktlab::parser::ampl
