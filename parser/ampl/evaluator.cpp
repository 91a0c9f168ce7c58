#include "parser/ampl/evaluator.h"

#include "parser/ampl/nesting.h"
#include "parser/text/limits.h"
#include "solver/problem/algebra.h"

#include <algorithm>
#include <fmt/core.h>

#include <utility>

namespace kktlab::parser::ampl {

double asNumber(const Value& value, const Place& place) {
    if (const auto* number = std::get_if<double>(&value)) return *number;
    place.fail(std::holds_alternative<Formula>(value)
                   ? "This must be a number, but it depends on a variable."
                   : "This must be a number.");
}

SetPtr asSet(const Value& value, const Place& place) {
    if (const auto* members = std::get_if<SetPtr>(&value)) return *members;
    place.fail("This must be a set.");
}

void Evaluator::spend(std::size_t work, const Place& place) {
    m_work += work;
    if (m_work > m_mostWork)
        place.fail(fmt::format("Reading the model takes more than the limit of {:g} million "
                               "operations. Is a loop endless, or a set huge?",
                               static_cast<double>(m_mostWork) / 1e6));
}

double Evaluator::number(const Expr& expr) {
    return asNumber(evaluate(expr), expr.place);
}

SetPtr Evaluator::set(const Expr& expr) {
    return asSet(evaluate(expr), expr.place);
}

NodeId Evaluator::node(const Value& value, const Place& place) {
    if (const auto* formula = std::get_if<Formula>(&value)) return formula->node;
    const double constant = asNumber(value, place);
    if (!std::isfinite(constant)) place.fail("A constant here is infinite or undefined.");
    return m_graph.constant(constant);
}

Key Evaluator::keyOf(const Value& value, const Place& place) {
    if (const auto* text = std::get_if<std::string>(&value)) return {*text};
    if (const auto* tuple = std::get_if<Key>(&value)) return *tuple;
    const double member = asNumber(value, place);
    if (std::isnan(member)) place.fail("This value is undefined.");
    return {member + 0.0};
}

Value Evaluator::evaluate(const Expr& expr) {
    const Nesting nesting(m_depth, limits::recursion, expr.place,
                          "Definitions refer to one another too deeply. Does one refer to itself?");
    spend(1, expr.place);
    switch (expr.kind) {
    case Expr::Kind::Number: return expr.value;
    case Expr::Kind::String:
        if (expr.text.size() > limits::stringBytes) expr.place.fail(limits::stringTooLong);
        return paidFor(expr.text, expr.place);
    case Expr::Kind::Reference: return paidFor(reference(expr), expr.place);
    case Expr::Kind::Call: return paidFor(call(expr), expr.place);
    case Expr::Kind::Chain: return chain(expr);
    case Expr::Kind::Range: return range(expr);
    case Expr::Kind::If: return conditional(expr);
    case Expr::Kind::Braces: return braces(expr);
    case Expr::Kind::Iterated: return iterated(expr);
    case Expr::Kind::Piecewise: return piecewise(expr);
    case Expr::Kind::Tuple: return keyOfAll(expr.operands);
    case Expr::Kind::Unary: break;
    }
    const Value operand = evaluate(expr.operands[0]);
    if (expr.text == "not")
        return operate(Op::Subtract, 1.0, truthOf(operand, expr.place), expr.place);
    return expr.text == "-" ? operate(Op::Negate, operand, operand, expr.place) : operand;
}

Value Evaluator::paidFor(Value copy, const Place& place) {
    spend(copyingCost(copy), place);
    return copy;
}

Key Evaluator::keyOfAll(std::span<const Expr> parts) {
    Key key;
    for (const Expr& part : parts) {
        const Key atoms = keyOf(evaluate(part), part.place);
        key.insert(key.end(), atoms.begin(), atoms.end());
        if (key.size() > limits::tupleParts) part.place.fail(limits::tupleTooLong);
    }
    return key;
}

const Evaluator::Binding* Evaluator::bindingOf(std::string_view name) const {
    const auto found = std::ranges::find(m_scope.rbegin(), m_scope.rend(), name, &Binding::name);
    return found == m_scope.rend() ? nullptr : &*found;
}

Value Evaluator::reference(const Expr& expr) {
    if (const Binding* binding = expr.isBareName() ? bindingOf(expr.text) : nullptr)
        return valueOf(binding->value);
    if (expr.text == "Infinity") return std::numeric_limits<double>::infinity();
    return valueOfInstance(instanceOf(expr), expr.place);
}

Evaluator::Instance Evaluator::instanceOf(const Expr& reference) {
    Instance instance{&m_entities.get(reference.text, reference.place),
                      keyOfAll(reference.operands)};
    checkSubscripts(*instance.entity, instance.key, reference.place);
    return instance;
}

SetPtr Evaluator::indexOf(Entity& entity) {
    if (!entity.index && entity.indexing) {
        std::vector<Binding> outer = std::exchange(m_scope, {});
        entity.index = set(*entity.indexing);
        m_scope = std::move(outer);
    }
    return entity.index;
}

void Evaluator::checkSubscripts(Entity& entity, const Key& key, const Place& place) {
    spend(2, place);
    if (key.size() != entity.subscripts)
        place.fail(fmt::format("'{}' takes {} subscript{}, not {}.", entity.name, entity.subscripts,
                               entity.subscripts == 1 ? "" : "s", key.size()));
    if (!entity.indexing) return;
    if (!indexOf(entity)->contains(key))
        place.fail(fmt::format(
            "There is no {}: the subscript is outside the set that '{}' is declared over.",
            subscripted(entity.name, key), entity.name));
}

Value Evaluator::evaluateFor(const Instance& instance, const Expr& expr) {
    std::vector<Binding> outer = std::exchange(m_scope, {});
    bindDummies(*instance.entity, instance.key);
    Value value = evaluate(expr);
    m_scope = std::move(outer);
    return value;
}

Value Evaluator::conditional(const Expr& expr) {
    const Value truth = truthOf(evaluate(expr.operands[0]), expr.place);
    const auto branch = [&](bool first) {
        return first || expr.operands.size() > 2 ? evaluate(expr.operands[first ? 1 : 2])
                                                 : Value(0.0);
    };
    if (const auto* known = std::get_if<double>(&truth)) return branch(*known != 0);
    const Value ifTrue = operate(Op::IfPositive, truth, branch(true), expr.place);
    return operate(Op::Add, ifTrue,
                   operate(Op::IfPositive, operate(Op::Subtract, 1.0, truth, expr.place),
                           branch(false), expr.place),
                   expr.place);
}

Value Evaluator::iterated(const Expr& expr) {
    static const std::map<std::string, std::pair<std::string, double>> folds{
        {"sum", {"+", 0}},
        {"prod", {"*", 1}},
        {"min", {"min", solver::infinity}},
        {"max", {"max", -solver::infinity}},
        {"exists", {"or", 0}},
        {"forall", {"and", 1}}};
    const auto fold = folds.find(expr.text);
    const auto members = std::make_shared<Set>();
    std::optional<Value> result;
    Key key;
    visitItems(expr.operands[0].operands, key, [&](const Key&) {
        Value term = evaluate(expr.operands[1]);
        if (expr.text == "setof")
            addMember(*members, keyOf(term, expr.place), expr.place);
        else
            result = result ? combine(fold != folds.end() ? fold->second.first : expr.text, *result,
                                      term, expr.place)
                            : std::move(term);
        return true;
    });
    return result.value_or(fold != folds.end() ? Value(fold->second.second)
                                               : Value(SetPtr(members)));
}

} // namespace kktlab::parser::ampl
