#include "parser/ampl/ampl_reader.h"

#include "parser/ampl/builder.h"
#include "parser/ampl/checks.h"
#include "parser/ampl/commands.h"
#include "parser/ampl/data.h"
#include "parser/ampl/declarations.h"

#include <utility>

namespace kktlab::parser::ampl {
namespace {

bool namesDataFileLater(Scanner scanner) {
    for (bool beginsStatement = true; scanner.peek().kind != Lexeme::Kind::End;) {
        const Lexeme word = scanner.take();
        if (beginsStatement && word.is("data") && !scanner.peek().isOneOf({";", ":", "{"}))
            return true;
        beginsStatement = word.isOneOf({";", "}"});
    }
    return false;
}

class AmplReader {
public:
    explicit AmplReader(std::size_t mostOperations) : m_evaluator(m_entities, mostOperations) {}

    Model read(std::string_view model, std::string_view data) {
        m_hasDataFile = !data.empty();
        m_unreadData = data;
        readFile(Scanner(model, false), false);
        readDataFile();
        Model built = buildModel(m_entities, m_evaluator, m_commands.chosenObjective());
        if (m_earlierDataStatement)
            built.notes.push_back(
                m_earlierDataStatement->note("Only one data file is read, at the last 'data' "
                                             "statement. It must hold this one's data too."));
        if (const std::optional<Place>& place = m_commands.useOfResult())
            built.notes.push_back(place->note("Nothing is solved before the whole file is read, so "
                                              "this takes a variable's start for its result."));
        if (const std::optional<Place>& place = m_commands.changeAfterSolve())
            built.notes.push_back(
                place->note("This comes after the last 'solve', and is applied all the same."));
        std::ranges::copy(checkData(m_entities, m_evaluator, m_commands.checks()),
                          std::back_inserter(built.notes));
        return built;
    }

private:
    void readDataFile() { readFile(Scanner(std::exchange(m_unreadData, {}), true), true); }

    void readFile(Scanner scanner, bool inData) {
        while (scanner.peek().kind != Lexeme::Kind::End) {
            const Lexeme word = scanner.peek();
            const Lexeme second = scanner.peekSecond();
            if (word.isOneOf({"end", "quit", "exit"}) &&
                (second.is(";") || second.kind == Lexeme::Kind::End))
                return;
            if (word.is("reset") && second.is(";") && m_entities.all().empty()) {
                scanner.take();
            } else if (word.isOneOf({"data", "model"}) && !second.is(":") && !second.is("{")) {
                inData = switchMode(scanner, inData);
            } else if (word.isOneOf({"set", "param", "var"})) {
                // A command among data leaves AMPL's data mode, and authors seldom go back to it.
                if (inData && (second.is(":") || second.is("default") ||
                               m_entities.find(second.text) != nullptr || !m_leftData))
                    readDataStatement(scanner, m_entities, m_evaluator);
                else
                    declare(scanner);
            } else if (Commands::isNext(scanner)) {
                m_commands.readAndRun(scanner);
                m_leftData = m_leftData || !word.is(";");
            } else {
                declare(scanner);
                m_leftData = true;
            }
        }
    }

    bool switchMode(Scanner& scanner, bool inData) {
        const Lexeme word = scanner.take();
        m_leftData = false;
        if (scanner.accept(";")) return word.is("data");
        if (word.is("model") || !m_hasDataFile)
            word.place.fail("A model cannot read other files here. Give its data with --data, or "
                            "beside it in a .dat file of the same name.");
        skipCommand(scanner, word);
        if (namesDataFileLater(scanner))
            m_earlierDataStatement = word.place;
        else
            readDataFile();
        return inData;
    }

    void declare(Scanner& scanner) {
        using enum Entity::Kind;
        Entity::Kind kind = Constraint;
        for (const auto& [word, meaning] : {std::pair("set", Set),
                                            {"param", Param},
                                            {"var", Variable},
                                            {"minimize", Minimize},
                                            {"maximize", Maximize}})
            if (kind == Constraint && scanner.accept(word)) kind = meaning;
        if (kind == Constraint && !scanner.accept("s.t.") &&
            (scanner.accept("subject") || scanner.accept("subj")))
            scanner.expect("to");
        m_entities.declare(readDeclaration(kind, scanner, m_entities));
    }

    Entities m_entities;
    Evaluator m_evaluator;
    Commands m_commands{m_entities, m_evaluator};
    bool m_hasDataFile = false;
    std::string_view m_unreadData;
    std::optional<Place> m_earlierDataStatement;
    bool m_leftData = false;
};

} // namespace

Model readAmpl(std::string_view model, std::string_view data, std::size_t mostOperations) {
    return AmplReader(mostOperations).read(model, data);
}

} // namespace kktlab::parser::ampl
