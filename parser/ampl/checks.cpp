#include "parser/ampl/checks.h"

#include <fmt/core.h>

namespace kktlab::parser::ampl {
namespace {

bool meets(const Expr& restriction, const Evaluator::Instance& instance, Evaluator& evaluator) {
    const Place& place = instance.entity->place;
    const Value value = evaluator.valueOfInstance(instance, place);
    const std::string& relation = restriction.joint;
    if (relation == "binary") return equals(value, 0) || equals(value, 1);
    if (relation == "integer") return equals(value, std::floor(asNumber(value, place)));
    const Value bound = evaluator.evaluateFor(instance, restriction);
    return !equals(
        isOneOf(relation, {"in", "within"})
            ? evaluator.setOperation(instance.entity->kind == Entity::Kind::Set ? "within" : "in",
                                     value, bound, place)
            : evaluator.compare(relation, value, bound, place),
        0);
}

/// The first fault among the values that the entity was given, or that the model used.
std::optional<std::string> faultOf(Entity& entity, Evaluator& evaluator) {
    std::vector<Key> keys;
    keys.reserve(entity.given.size());
    for (const auto& given : entity.given)
        keys.push_back(given.first);
    if (!entity.restrictions.empty())
        for (const auto& computed : entity.computed)
            keys.push_back(computed.first);
    for (const Key& key : keys) {
        if (entity.indexing && !evaluator.indexOf(entity)->contains(key))
            return fmt::format("{} is given a value, which is not used: the subscript is outside "
                               "the set that '{}' is declared over.",
                               subscripted(entity.name, key), entity.name);
        for (const Expr& restriction : entity.restrictions)
            if (!meets(restriction, {&entity, key}, evaluator))
                return fmt::format("{} breaks the restriction '{}' in line {} of the model.",
                                   subscripted(entity.name, key), restriction.joint,
                                   entity.place.span.line);
    }
    return std::nullopt;
}

bool holds(const Command& check, Evaluator& evaluator) {
    bool always = true;
    evaluator.forEach(check.indexing, [&](const Key&) {
        return always = !check.value || !equals(evaluator.evaluate(*check.value), 0);
    });
    return always;
}

} // namespace

std::vector<Diagnostic> checkData(Entities& entities, Evaluator& evaluator,
                                  const std::vector<Command>& checks) {
    std::vector<Diagnostic> notes;
    try {
        for (Entity& entity : entities.all())
            if (std::optional<std::string> fault = faultOf(entity, evaluator))
                notes.push_back(entity.dataPlace.value_or(entity.place).note(std::move(*fault)));
        for (const Command& check : checks)
            if (!holds(check, evaluator)) notes.push_back(check.place.note("This check fails."));
    } catch (const InputError& error) {
        notes.push_back(error.diagnostic());
        notes.back().message = "The data could not be checked further. " + notes.back().message;
    }
    return notes;
}

} // namespace kktlab::parser::ampl
