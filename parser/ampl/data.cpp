#include "parser/ampl/data.h"

#include <fmt/core.h>

#include <algorithm>

namespace kktlab::parser::ampl {
namespace {

/// Subscripts with gaps, as in [1, *, *].
using Template = std::vector<std::optional<Atom>>;

class DataReader {
public:
    DataReader(Scanner& scanner, Entities& entities, Evaluator& evaluator)
        : m_scanner(scanner), m_entities(entities), m_evaluator(evaluator) {}

    void read() {
        if (m_scanner.take().is("set")) {
            readSet();
            return;
        }
        const std::optional<Value> fallback = readDefault();
        if (m_scanner.accept(":"))
            readColumns(fallback);
        else
            readParam(fallback);
    }

private:
    Entity& target(bool isSet) {
        const Lexeme name = m_scanner.expectWord();
        Entity& entity = m_entities.get(name.text, name.place);
        const bool fits =
            isSet ? entity.kind == Entity::Kind::Set
                  : entity.kind == Entity::Kind::Param || entity.kind == Entity::Kind::Variable;
        if (!fits)
            name.place.fail(fmt::format("'{}' is not declared as a {}.", name.text,
                                        isSet ? "set" : "param or a var"));
        if (entity.definition)
            name.place.fail(fmt::format("'{}' is defined in the model, so it cannot be given data.",
                                        name.text));
        entity.dataPlace = name.place;
        m_evaluator.spend(Entities::markChanged(entity), name.place);
        return entity;
    }

    Atom atom() {
        const Lexeme::Kind kind = m_scanner.peek().kind;
        if (kind == Lexeme::Kind::End || kind == Lexeme::Kind::Symbol)
            m_scanner.failExpecting("a number or a name (does a row lack an entry?)");
        Lexeme lexeme = m_scanner.take();
        if (kind == Lexeme::Kind::Word && lexeme.text.find("..") != std::string::npos)
            lexeme.place.fail(
                "A range cannot stand in data. List its members, or define the set in the model.");
        if (lexeme.text.size() > limits::stringBytes) lexeme.place.fail(limits::stringTooLong);
        return kind == Lexeme::Kind::Number ? Atom(lexeme.value + 0.0)
                                            : Atom(std::move(lexeme.text));
    }

    std::optional<Value> readDefault() {
        return m_scanner.accept("default") ? std::optional(valueOf(atom())) : std::nullopt;
    }

    Key atoms(std::size_t count) {
        Key key;
        while (key.size() < count)
            key.push_back(atom());
        return key;
    }

    Template readTemplate(std::string_view closing, std::size_t length) {
        const Place place = m_scanner.peek().place;
        Template slots;
        while (!m_scanner.accept(closing))
            slots.push_back(m_scanner.accept("*") ? std::nullopt : std::optional(atom()));
        if (slots.size() != length)
            place.fail(fmt::format("This should have {} parts, not {}.", length, slots.size()));
        return slots;
    }

    static std::size_t gapsIn(const Template& slots) {
        return std::ranges::count(slots, std::optional<Atom>());
    }

    static Key filled(const Template& slots, const Key& values) {
        Key key;
        auto next = values.begin();
        for (const std::optional<Atom>& slot : slots)
            key.push_back(slot ? *slot : *next++);
        return key;
    }

    void give(Entity& entity, const Key& key) {
        const Place place = m_scanner.peek().place;
        if (m_scanner.accept(".")) return;
        m_evaluator.spend(10 + 2 * key.size() + copyingCost(key), place);
        if (!entity.given.insert_or_assign(key, valueOf(atom())).second &&
            entity.kind == Entity::Kind::Param)
            place.fail(
                fmt::format("{} has already been given a value.", subscripted(entity.name, key)));
    }

    /// ": columns := rows", after the colon. Calls `readEntry` with the scanner at each entry.
    void readTable(const Template& slots, bool transposed,
                   solver::FunctionRef<void(const Key&)> readEntry) {
        std::vector<Key> headers(1);
        while (!m_scanner.accept(":=")) {
            if (m_scanner.accept(":")) headers.emplace_back();
            headers.back().push_back(atom());
        }
        const auto differs = [&headers](const Key& header) {
            return header.size() != headers[0].size();
        };
        if (gapsIn(slots) <= headers.size() || std::ranges::any_of(headers, differs))
            m_scanner.peek().place.fail(
                "This table's headings do not fit the number of subscripts.");
        while (m_scanner.peek().kind != Lexeme::Kind::Symbol) {
            const Key row = atoms(gapsIn(slots) - headers.size());
            for (std::size_t column = 0; column < headers[0].size(); ++column) {
                Key values = row;
                for (std::size_t k = 0; k < headers.size(); ++k)
                    values.insert(transposed ? values.begin() + static_cast<std::ptrdiff_t>(k)
                                             : values.end(),
                                  headers[k][column]);
                readEntry(filled(slots, values));
            }
        }
    }

    /// Reads a table if one begins here.
    bool tryTable(const Template& slots, bool& transposed,
                  solver::FunctionRef<void(const Key&)> readEntry) {
        const bool marked = m_scanner.peek().is("(") && m_scanner.peekSecond().is("tr");
        if (marked) {
            for (const std::string_view part : {"(", "tr", ")"})
                m_scanner.expect(part);
            transposed = true;
        }
        if (!m_scanner.accept(":") && !marked) return false;
        readTable(slots, transposed, readEntry);
        return true;
    }

    void readParam(const std::optional<Value>& defaultBefore) {
        Entity& entity = target(false);
        if (defaultBefore) entity.dataDefault = defaultBefore;
        if (std::optional<Value> fallback = readDefault()) entity.dataDefault = std::move(fallback);
        Template slots(entity.subscripts);
        bool transposed = false;
        while (!m_scanner.accept(";")) {
            if (m_scanner.accept(":=") || m_scanner.accept("=")) continue;
            if (m_scanner.accept("[")) {
                slots = readTemplate("]", entity.subscripts);
                transposed = false;
            } else if (!tryTable(slots, transposed, [&](const Key& key) { give(entity, key); })) {
                give(entity, filled(slots, atoms(gapsIn(slots))));
            }
        }
    }

    /// "param: S: a b := ...", which may define the set S too.
    void readColumns(const std::optional<Value>& fallback) {
        Entity* set = nullptr;
        if (m_scanner.peekSecond().is(":")) {
            set = &target(true);
            m_scanner.take();
        }
        std::vector<Entity*> columns;
        while (!m_scanner.accept(":=")) {
            const Place place = m_scanner.peek().place;
            columns.push_back(&target(false));
            if (fallback) columns.back()->dataDefault = fallback;
            if (columns.back()->subscripts != columns[0]->subscripts)
                place.fail("The columns of one table must have the same number of subscripts.");
        }
        if (columns.empty()) m_scanner.peek().place.fail("This table has no columns.");
        const auto members = std::make_shared<Set>();
        Template slots(columns[0]->subscripts);
        while (!m_scanner.accept(";")) {
            if (m_scanner.accept("[")) slots = readTemplate("]", slots.size());
            const Key key = filled(slots, atoms(gapsIn(slots)));
            if (set != nullptr) m_evaluator.addMember(*members, key, m_scanner.peek().place);
            for (Entity* column : columns)
                give(*column, key);
        }
        if (set != nullptr) set->given[{}] = SetPtr(members);
    }

    void readSet() {
        Entity& entity = target(true);
        const Key subscripts =
            m_scanner.accept("[") ? filledIn(readTemplate("]", entity.subscripts)) : Key();
        const auto members = std::make_shared<Set>();
        const auto add = [&](const Key& member) {
            m_evaluator.addMember(*members, member, m_scanner.peek().place);
        };
        const auto addIfMarked = [&](const Key& member) {
            if (m_scanner.accept("+"))
                add(member);
            else
                m_scanner.expect("-");
        };
        Template slots(entity.dimension);
        bool transposed = false;
        while (!m_scanner.accept(";")) {
            if (m_scanner.peek().is(":=") && members->size() > 0)
                m_scanner.peek().place.fail(fmt::format(
                    "The data for '{}' needs a ';' before this statement.", entity.name));
            if (m_scanner.accept(":=") || m_scanner.accept("=") ||
                tryTable(slots, transposed, addIfMarked))
                continue;
            if (!m_scanner.accept("(")) {
                add(filled(slots, atoms(gapsIn(slots))));
                continue;
            }
            Template tuple = readTemplate(")", entity.dimension);
            if (gapsIn(tuple) == 0) add(filled(tuple, {}));
            slots = gapsIn(tuple) == 0 ? Template(entity.dimension) : std::move(tuple);
            transposed = false;
        }
        entity.given[subscripts] = SetPtr(members);
    }

    Key filledIn(const Template& slots) {
        if (gapsIn(slots) > 0) m_scanner.peek().place.fail("A set's own subscripts cannot be *.");
        return filled(slots, {});
    }

    Scanner& m_scanner;
    Entities& m_entities;
    Evaluator& m_evaluator;
};

} // namespace

void readDataStatement(Scanner& scanner, Entities& entities, Evaluator& evaluator) {
    scanner.useDataRules(true);
    DataReader(scanner, entities, evaluator).read();
    scanner.useDataRules(false);
}

} // namespace kktlab::parser::ampl
