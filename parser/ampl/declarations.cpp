#include "parser/ampl/declarations.h"

#include <algorithm>

namespace kktlab::parser::ampl {
namespace {

class DeclarationReader {
public:
    DeclarationReader(Scanner& scanner, const Entities& entities)
        : m_scanner(scanner), m_entities(entities), m_parser(scanner) {}

    Entity read(Entity::Kind kind) {
        const Lexeme name = m_scanner.expectWord();
        m_entity = {.kind = kind, .name = name.text, .place = name.place};
        if (m_scanner.peek().kind == Lexeme::Kind::String) m_scanner.take(); // an alias
        if (m_scanner.peek().is("{")) m_entity.indexing = m_parser.parseBraces();
        if (kind == Entity::Kind::Constraint) {
            readConstraint();
        } else if (kind == Entity::Kind::Minimize || kind == Entity::Kind::Maximize) {
            m_scanner.expect(":");
            m_entity.definition = m_parser.parse();
        } else {
            while (!m_scanner.peek().is(";"))
                if (!m_scanner.accept(",")) readAttribute();
        }
        m_scanner.expect(";");
        if (m_entity.definition && !(m_entity.lowerBounds.empty() && m_entity.upperBounds.empty()))
            name.place.fail("A defined variable cannot have bounds. Write them as a constraint.");
        return std::move(m_entity);
    }

private:
    bool acceptAny(std::initializer_list<std::string_view> spellings) {
        return std::ranges::any_of(
            spellings, [this](std::string_view spelling) { return m_scanner.accept(spelling); });
    }

    Expr operand() { return m_parser.parse(Level::Union); }

    void readAttribute() {
        if (m_entity.kind == Entity::Kind::Variable) {
            readVariableAttribute();
            return;
        }
        const bool isSet = m_entity.kind == Entity::Kind::Set;
        const auto learnDimension = [&](const Expr& set) {
            if (isSet)
                m_entity.dimension = std::max(m_entity.dimension, m_entities.dimensionOf(set));
        };
        if (acceptAny({":=", "="})) {
            learnDimension(m_entity.definition.emplace(
                m_parser.parse(m_isLogical ? Level::Or : Level::Union)));
        } else if (m_scanner.accept("default")) {
            learnDimension(m_entity.fallback.emplace(operand()));
        } else if (m_scanner.accept("dimen")) {
            const Lexeme count = m_scanner.take();
            if (!(count.value >= 1 && count.value <= 20))
                count.place.fail("A set's dimension must be from 1 to 20.");
            m_entity.dimension = static_cast<std::size_t>(count.value);
        } else if (m_scanner.peek().isOneOf(
                       {"within", "in", "<", "<=", ">", ">=", "==", "!=", "<>"})) {
            const std::string relation = canonicalSymbol(m_scanner.take().text);
            if (std::optional<Expr> bound = readSetOrBound()) {
                learnDimension(*bound);
                addRestriction(relation, std::move(*bound));
            }
        } else if (m_scanner.peek().isOneOf({"ordered", "circular"})) {
            readOrder();
        } else if (acceptAny({"binary", "logical"})) {
            m_isLogical = true;
            addRestriction("binary", {});
        } else if (m_scanner.accept("integer")) {
            addRestriction("integer", {});
        } else if (!m_scanner.accept("symbolic")) {
            m_scanner.failExpecting("';' or an attribute such as default");
        }
    }

    void addRestriction(const std::string& relation, Expr bound) {
        bound.joint = relation;
        m_entity.restrictions.push_back(std::move(bound));
    }

    void readOrder() {
        m_entity.circular = m_scanner.take().is("circular") && m_entity.kind == Entity::Kind::Set;
        if (!m_scanner.accept("by")) return;
        const bool reversed = m_scanner.accept("reversed");
        std::optional<Expr> by = readSetOrBound();
        if (m_entity.kind != Entity::Kind::Set) return;
        m_entity.order = reversed ? Entity::Order::Descending : Entity::Order::Ascending;
        m_entity.orderedBy = std::move(by);
    }

    /// Nothing for an interval or one of AMPL's own infinite sets, all of which are in ascending
    /// order.
    std::optional<Expr> readSetOrBound() {
        m_scanner.accept("reversed");
        const Lexeme next = m_scanner.peek();
        if (next.isOneOf({"Reals", "Integers", "ASCII", "EBCDIC", "Display"}) &&
            m_entities.find(next.text) == nullptr) {
            m_scanner.take();
            return std::nullopt;
        }
        if (!next.isOneOf({"interval", "integer", "["})) return operand();
        while (!acceptAny({"]", ")"}))
            if (m_scanner.take().kind == Lexeme::Kind::End)
                m_scanner.failExpecting("the end of the interval");
        return std::nullopt;
    }

    void readVariableAttribute() {
        const Lexeme word = m_scanner.peek();
        if (m_scanner.accept(">="))
            m_entity.lowerBounds.push_back(operand());
        else if (m_scanner.accept("<="))
            m_entity.upperBounds.push_back(operand());
        else if (acceptAny({":=", "default"}))
            m_entity.fallback = operand();
        else if (acceptAny({"=", "=="}))
            m_entity.definition = operand();
        else if (acceptAny({"integer", "binary"}))
            m_entity.discreteness = word.text;
        else if (word.is("in") && m_scanner.peekSecond().isOneOf({"interval", "["}))
            readIntervalAsBounds();
        else if (acceptAny({"in", "coeff", "obj", "cover", "suffix"}))
            word.place.fail("'" + word.text + "' in a variable's declaration is not supported.");
        else
            m_scanner.failExpecting("';', a bound or a start");
    }

    void readIntervalAsBounds() {
        m_scanner.take();
        m_scanner.accept("interval");
        m_scanner.expect("[");
        m_entity.lowerBounds.push_back(operand());
        m_scanner.expect(",");
        m_entity.upperBounds.push_back(operand());
        m_scanner.expect("]");
    }

    void readConstraint() {
        if (acceptAny({":=", "default"})) operand(); // a first multiplier
        m_scanner.expect(":");
        do {
            Comparison& comparison = m_entity.comparisons.emplace_back();
            comparison.sides.push_back(operand());
            while (m_scanner.peek().isOneOf({"<=", ">=", "=", "=="})) {
                const Lexeme relation = m_scanner.take();
                comparison.relations.push_back(relation.is("==") ? "=" : relation.text);
                if (comparison.relations.size() > 2 ||
                    comparison.relations.back() != comparison.relations.front() ||
                    (comparison.relations.size() == 2 && comparison.relations.back() == "="))
                    relation.place.fail(
                        "A constraint may have two signs only as in 'low <= expression <= high'.");
                comparison.sides.push_back(operand());
            }
        } while (m_entity.comparisons.size() < 2 && m_scanner.accept("complements"));
        std::size_t inequalities = 0;
        for (const Comparison& comparison : m_entity.comparisons)
            for (const std::string& relation : comparison.relations)
                inequalities += relation == "=" ? 2 : 1;
        if (inequalities == 0) m_scanner.failExpecting("<=, >= or =");
        if (m_entity.comparisons.size() == 2 && inequalities != 2)
            m_entity.place.fail(
                "A complementarity must have two inequalities in all, or one equality.");
    }

    Scanner& m_scanner;
    const Entities& m_entities;
    ExprParser m_parser;
    Entity m_entity;
    bool m_isLogical = false;
};

} // namespace

Entity readDeclaration(Entity::Kind kind, Scanner& scanner, const Entities& entities) {
    return DeclarationReader(scanner, entities).read(kind);
}

} // namespace kktlab::parser::ampl
