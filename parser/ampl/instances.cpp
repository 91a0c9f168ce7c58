// The values of the evaluator's sets, params and variables.

#include "parser/ampl/evaluator.h"

#include <fmt/core.h>

namespace kktlab::parser::ampl {

bool Evaluator::needsWorkingOut(const Instance& instance) const {
    const Entity& entity = *instance.entity;
    if (entity.kind != Entity::Kind::Set && entity.kind != Entity::Kind::Param)
        return m_building && entity.definition &&
               !m_formulas.contains({instance.entity, instance.key});
    return (entity.definition || entity.fallback) && !entity.dataDefault &&
           !entity.given.contains(instance.key) && !entity.computed.contains(instance.key);
}

// p[i] := p[i - 1] + 1 may go back further than the stack allows, so a long chain is worked out in
// stretches, from its far end.
Value Evaluator::valueOfInstance(const Instance& instance, const Place& place) {
    constexpr std::size_t longestStretch = 200;
    if (m_lookupDepth) {
        if (m_depth > *m_lookupDepth + longestStretch && needsWorkingOut(instance))
            throw Deferred{instance, m_building, place};
        return lookUp(instance, place);
    }
    std::vector<Binding> outer = std::exchange(m_scope, {});
    const bool wasBuilding = m_building;
    m_lookupDepth = m_depth;
    std::vector<Deferred> waiting;
    std::set<std::pair<Entity*, Key>> begun;
    std::optional<Value> value;
    while (!value) {
        m_building = waiting.empty() ? wasBuilding : waiting.back().building;
        try {
            if (waiting.empty()) {
                value = lookUp(instance, place);
            } else {
                lookUp(waiting.back().instance, waiting.back().place);
                waiting.pop_back();
            }
        } catch (const Deferred& deeper) {
            spend(10 * longestStretch, deeper.place);
            if (!begun.emplace(deeper.instance.entity, deeper.instance.key).second)
                deeper.place.fail(
                    fmt::format("The definition of {} may not refer to itself.",
                                subscripted(deeper.instance.entity->name, deeper.instance.key)));
            waiting.push_back(deeper);
        }
    }
    m_lookupDepth.reset();
    m_scope = std::move(outer);
    return std::move(*value);
}

Value Evaluator::lookUp(const Instance& instance, const Place& place) {
    Entity& entity = *instance.entity;
    if (entity.kind == Entity::Kind::Constraint)
        place.fail(
            fmt::format("'{}' is a constraint, and has no value before solving.", entity.name));
    if (entity.kind == Entity::Kind::Set || entity.kind == Entity::Kind::Param) {
        if (std::optional<Value> value = storedValue(instance)) {
            const bool hasOrder = entity.circular || entity.order != Entity::Order::AsGiven;
            return hasOrder ? arranged(instance, asSet(*value, place)) : *value;
        }
        place.fail(fmt::format("{} has no value. Is a data file missing?",
                               subscripted(entity.name, instance.key)));
    }
    if (!m_building)
        return entity.definition ? evaluateFor(instance, *entity.definition) : startOf(instance);
    if (const auto known = m_formulas.find({&entity, instance.key}); known != m_formulas.end())
        return known->second;
    if (!entity.definition && entity.withheld.contains(instance.key)) return startOf(instance);
    if (!entity.definition && !entity.discreteness.empty())
        entity.place.fail(
            fmt::format("The {} variable '{}' is not supported: every variable must be continuous.",
                        entity.discreteness, entity.name));
    spend(10, place);
    Value value =
        entity.definition ? evaluateFor(instance, *entity.definition) : addVariable(instance);
    return m_formulas[{&entity, instance.key}] = std::move(value);
}

std::optional<Value> Evaluator::storedValue(const Instance& instance) {
    Entity& entity = *instance.entity;
    for (const std::map<Key, Value>* table : {&entity.given, &entity.computed})
        if (const auto found = table->find(instance.key); found != table->end())
            return found->second;
    if (entity.dataDefault) return entity.dataDefault;
    const std::optional<Expr>& source = entity.definition ? entity.definition : entity.fallback;
    if (!source) return std::nullopt;
    spend(10, entity.place);
    const bool wasBuilding = std::exchange(m_building, false);
    Value value = evaluateFor(instance, *source);
    m_building = wasBuilding;
    return entity.computed[instance.key] = std::move(value);
}

double Evaluator::startOf(const Instance& variable) {
    ++m_startsRead;
    return asNumber(storedValue(variable).value_or(0.0), variable.entity->place);
}

void Evaluator::beginBuilding() {
    m_building = true;
}

Formula Evaluator::addVariable(Instance instance) {
    // The true limit is checked once it is known which variables are left; this one bounds the
    // memory.
    if (m_variables.size() > 100000) instance.entity->place.fail(limits::tooManyVariables);
    m_variables.push_back(std::move(instance));
    return {m_graph.variable(static_cast<std::uint32_t>(m_variables.size() - 1))};
}

} // namespace kktlab::parser::ampl
