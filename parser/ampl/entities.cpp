#include "parser/ampl/entities.h"

#include "parser/text/limits.h"

#include <fmt/core.h>

#include <algorithm>

namespace kktlab::parser::ampl {

void Entities::declare(Entity entity) {
    if (const Entity* earlier = find(entity.name))
        entity.place.fail(fmt::format("'{}' is already declared in line {}.", entity.name,
                                      earlier->place.span.line));
    entity.subscripts = entity.indexing ? dimensionOf(*entity.indexing) : 0;
    if (std::max(entity.subscripts, entity.dimension) > limits::tupleParts)
        entity.place.fail(limits::tupleTooLong);
    Entity& added = m_all.emplace_back(std::move(entity));
    m_byName[added.name] = &added;

    std::vector<const Expr*> pending;
    for (const std::optional<Expr>* part : {&added.indexing, &added.definition, &added.fallback})
        if (part->has_value()) pending.push_back(&part->value());
    while (!pending.empty()) {
        const Expr& expr = *pending.back();
        pending.pop_back();
        for (const Expr& operand : expr.operands)
            pending.push_back(&operand);
        Entity* used = expr.kind == Expr::Kind::Reference ? find(expr.text) : nullptr;
        if (used != nullptr && (used->dependents.empty() || used->dependents.back() != &added))
            used->dependents.push_back(&added);
    }
}

Entity* Entities::find(const std::string& name) const {
    const auto found = m_byName.find(name);
    return found == m_byName.end() ? nullptr : found->second;
}

Entity& Entities::get(const std::string& name, const Place& place) const {
    Entity* entity = find(name);
    if (entity == nullptr) place.fail(fmt::format("'{}' is not declared.", name));
    return *entity;
}

std::size_t Entities::markChanged(Entity& entity) {
    std::set<Entity*> reached(entity.dependents.begin(), entity.dependents.end());
    std::size_t links = reached.size();
    for (std::vector<Entity*> pending(reached.begin(), reached.end()); !pending.empty();) {
        Entity& next = *pending.back();
        pending.pop_back();
        next.computed.clear();
        next.index.reset();
        links += next.dependents.size();
        for (Entity* dependent : next.dependents)
            if (reached.insert(dependent).second) pending.push_back(dependent);
    }
    return links;
}

std::size_t Entities::dimensionOf(const Expr& set) const {
    std::size_t sum = 0;
    switch (set.kind) {
    case Expr::Kind::Reference: return find(set.text) != nullptr ? find(set.text)->dimension : 1;
    case Expr::Kind::If:
        return std::max(dimensionOf(set.operands[1]),
                        set.operands.size() > 2 ? dimensionOf(set.operands[2]) : 0);
    case Expr::Kind::Iterated:
        return set.text == "setof" ? set.operands[1].parts().size() : dimensionOf(set.operands[1]);
    case Expr::Kind::Chain:
        for (const Expr& operand : set.operands)
            sum = set.operands[1].joint == "cross" ? sum + dimensionOf(operand)
                                                   : std::max(sum, dimensionOf(operand));
        return sum;
    case Expr::Kind::Braces: break;
    default: return set.parts().size();
    }
    std::set<std::string> bound;
    for (const Expr& item : set.operands) {
        if (item.joint == ":") break;
        if (!item.isMembership()) {
            if (!isSet(item)) return item.parts().size();
            sum += dimensionOf(item);
            continue;
        }
        // In {i in I, (i, j) in S} the second i selects, and adds no subscript.
        for (const Expr& part : item.operands[0].parts())
            sum += part.isBareName() && bound.insert(part.text).second ? 1 : 0;
    }
    return sum;
}

bool Entities::isSet(const Expr& expr) const {
    switch (expr.kind) {
    case Expr::Kind::Braces:
    case Expr::Kind::Range: return true;
    case Expr::Kind::Reference:
        return find(expr.text) != nullptr && find(expr.text)->kind == Entity::Kind::Set;
    case Expr::Kind::If: return isSet(expr.operands[1]);
    case Expr::Kind::Iterated:
        return expr.text == "setof" || expr.text == "union" || expr.text == "inter";
    case Expr::Kind::Chain:
        return isSet(expr.operands[0]) &&
               expr.operands[1].joint.find("within") == std::string::npos;
    default: return false;
    }
}

} // namespace kktlab::parser::ampl
