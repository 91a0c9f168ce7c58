// The evaluator's operators.

#include "parser/ampl/evaluator.h"

#include <fmt/core.h>

namespace kktlab::parser::ampl {
namespace {

std::string textOf(const Value& value, const Place& place) {
    return std::holds_alternative<std::string>(value) ? std::get<std::string>(value)
                                                      : fmt::format("{}", asNumber(value, place));
}

} // namespace

Value Evaluator::operate(Op op, const Value& a, const Value& b, const Place& place) {
    if (!std::holds_alternative<Formula>(a) && !std::holds_alternative<Formula>(b))
        return apply(op, asNumber(a, place), asNumber(b, place));
    // As in AMPL, a term whose coefficient is zero in the data is not there at all.
    if ((op == Op::Multiply && (equals(a, 0) || equals(b, 0))) ||
        (op == Op::Divide && equals(a, 0)) || (op == Op::IfPositive && equals(b, 0)))
        return 0.0;
    if (op == Op::Power && equals(b, 0)) return 1.0;
    if ((op == Op::Add && equals(a, 0)) || (op == Op::Multiply && equals(a, 1))) return b;
    if (equals(b, op == Op::Add || op == Op::Subtract ? 0 : 1) && op >= Op::Add && op <= Op::Power)
        return a;
    const NodeId first = node(a, place);
    return Formula{m_graph.make(op, first, node(b, place))};
}

Value Evaluator::truthOf(const Value& value, const Place& place) {
    if (std::holds_alternative<Formula>(value))
        return operate(Op::IfPositive, operate(Op::Power, value, 2.0, place), 1.0, place);
    return asNumber(value, place) != 0 ? 1.0 : 0.0;
}

Value Evaluator::chain(const Expr& expr) {
    Value result = evaluate(expr.operands[0]);
    std::optional<Value> previous; // the middle of a < b < c
    for (const Expr& operand : std::span(expr.operands).subspan(1)) {
        const std::string& joint = operand.joint;
        if (joint == "and" && equals(result, 0)) return 0.0;
        if (joint == "or" && std::holds_alternative<double>(result) && !equals(result, 0))
            return 1.0;
        Value next = evaluate(operand);
        if (joint.find_first_of("<=>") == std::string::npos) {
            result = combine(joint, result, next, operand.place);
            continue;
        }
        const Value truth = compare(joint, previous.value_or(result), next, operand.place);
        result = previous ? operate(Op::Multiply, result, truth, operand.place) : truth;
        previous = std::move(next);
    }
    return result;
}

Value Evaluator::combine(const std::string& joint, const Value& left, const Value& right,
                         const Place& place) {
    static const std::map<std::string, Op> plain{
        {"+", Op::Add},   {"-", Op::Subtract}, {"*", Op::Multiply}, {"/", Op::Divide},
        {"^", Op::Power}, {"min", Op::Min},    {"max", Op::Max}};
    if (const auto op = plain.find(joint); op != plain.end())
        return operate(op->second, left, right, place);
    if (joint == "less")
        return operate(Op::Max, operate(Op::Subtract, left, right, place), 0.0, place);
    if (joint == "mod") return std::fmod(asNumber(left, place), asNumber(right, place));
    if (joint == "div") return std::trunc(asNumber(left, place) / asNumber(right, place));
    if (joint == "and")
        return operate(Op::Multiply, truthOf(left, place), truthOf(right, place), place);
    if (joint == "or")
        return truthOf(operate(Op::Add, truthOf(left, place), truthOf(right, place), place), place);
    if (joint != "&") {
        if (!isOneOf(joint, {"in", "not in", "within", "not within", "union", "inter", "diff",
                             "symdiff", "cross"}))
            place.fail("'" + joint + "' is no operator.");
        return setOperation(joint, left, right, place);
    }
    std::string text = textOf(left, place) + textOf(right, place);
    if (text.size() > limits::stringBytes) place.fail(limits::stringTooLong);
    return text;
}

Value Evaluator::compare(const std::string& joint, const Value& left, const Value& right,
                         const Place& place) {
    const auto exceeds = [&](const Value& a, const Value& b) -> Value {
        if (std::holds_alternative<Formula>(a) || std::holds_alternative<Formula>(b))
            return operate(Op::IfPositive, operate(Op::Subtract, a, b, place), 1.0, place);
        return keyOf(a, place) > keyOf(b, place) ? 1.0 : 0.0;
    };
    const bool negated = joint == "<=" || joint == ">=" || joint == "=";
    Value strict = 0.0;
    if (joint != "<" && joint != ">=") strict = exceeds(left, right);
    if (joint != ">" && joint != "<=")
        strict = operate(Op::Add, strict, exceeds(right, left), place);
    return negated ? operate(Op::Subtract, 1.0, strict, place) : strict;
}

} // namespace kktlab::parser::ampl
