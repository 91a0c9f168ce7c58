// The evaluator's sets and indexing.

#include "parser/ampl/evaluator.h"
#include "parser/ampl/nesting.h"

#include <fmt/core.h>

#include <algorithm>

namespace kktlab::parser::ampl {

void Evaluator::addMember(Set& target, Key member, const Place& place) {
    if (target.size() >= limits::setMembers) place.fail(limits::setTooLarge);
    if (target.size() > 0 && target.members()[0]->size() != member.size())
        place.fail("The members of this set differ in length.");
    if (member.size() > limits::tupleParts) place.fail(limits::tupleTooLong);
    spend(4 + 2 * member.size() + copyingCost(member), place);
    target.add(std::move(member));
}

void Evaluator::forEach(const std::optional<Expr>& indexing, Visitor visit) {
    Key key;
    visitItems(indexing ? std::span(indexing->operands) : std::span<const Expr>(), key, visit);
}

bool Evaluator::visitItems(std::span<const Expr> items, Key& key, Visitor visit) {
    if (items.empty()) return visit(key);
    const Expr& item = items[0];
    const Nesting nesting(m_depth, limits::recursion, item.place, nestedTooDeeply);
    if (item.joint == ":") return number(item) == 0 || visit(key);

    const SetPtr members = set(item.isMembership() ? item.operands[1] : item);
    const std::span<const Expr> parts =
        item.isMembership() ? item.operands[0].parts() : std::span<const Expr>();
    // A part that is no new name selects the members that agree with it.
    std::vector<std::optional<Atom>> selectors;
    for (const Expr& part : parts) {
        selectors.emplace_back();
        if (part.isBareName() && (parts.size() == 1 || bindingOf(part.text) == nullptr)) continue;
        Key selected = keyOf(evaluate(part), part.place);
        if (selected.size() != 1) part.place.fail("This must be one number or name.");
        selectors.back() = std::move(selected[0]);
    }
    const std::size_t scopeSize = m_scope.size();
    const std::size_t keySize = key.size();
    for (const Key* member : members->members()) {
        spend(1 + copyingCost(*member), item.place);
        if (!parts.empty() && member->size() != parts.size())
            item.place.fail(fmt::format("This set's members have {} parts, not {}.", member->size(),
                                        parts.size()));
        bool agrees = true;
        for (std::size_t k = 0; k < member->size() && agrees; ++k) {
            if (!parts.empty() && selectors[k]) {
                agrees = selectors[k] == (*member)[k];
                continue;
            }
            if (!parts.empty()) m_scope.push_back({parts[k].text, (*member)[k], members});
            key.push_back((*member)[k]);
        }
        const bool goOn = !agrees || visitItems(items.subspan(1), key, visit);
        m_scope.resize(scopeSize);
        key.resize(keySize);
        if (!goOn) return false;
    }
    return true;
}

void Evaluator::bindDummies(const Entity& entity, const Key& key) {
    if (!entity.indexing) return;
    std::size_t next = 0;
    for (const Expr& item : entity.indexing->operands) {
        if (item.joint == ":") return;
        if (!item.isMembership()) {
            next += m_entities.dimensionOf(item);
            continue;
        }
        // Only a named set is cheap enough to look up for every instance.
        const SetPtr from = item.operands[1].isBareName() ? set(item.operands[1]) : nullptr;
        for (const Expr& part : item.operands[0].parts())
            if (part.isBareName() && bindingOf(part.text) == nullptr && next < key.size())
                m_scope.push_back({part.text, key[next++], from});
    }
}

SetPtr Evaluator::arranged(const Instance& instance, const SetPtr& members) {
    const Entity& entity = *instance.entity;
    if (const auto known = m_arranged.find({&entity, members}); known != m_arranged.end())
        return known->second;
    std::vector<const Key*> order = members->members();
    if (entity.orderedBy) {
        const SetPtr by = asSet(evaluateFor(instance, *entity.orderedBy), entity.place);
        std::ranges::stable_sort(order, {},
                                 [&by](const Key* member) { return by->placeOf(*member); });
    } else if (entity.order != Entity::Order::AsGiven) {
        std::ranges::sort(order, [](const Key* a, const Key* b) { return *a < *b; });
    }
    if (entity.order == Entity::Order::Descending) std::ranges::reverse(order);
    const auto result = std::make_shared<Set>();
    result->circular = entity.circular;
    for (const Key* member : order)
        addMember(*result, *member, entity.place);
    return m_arranged[{&entity, members}] = result;
}

Value Evaluator::braces(const Expr& expr) {
    const auto members = std::make_shared<Set>();
    if (expr.operands.empty()) return SetPtr(members);
    const Expr& first = expr.operands[0];
    const bool isDummy = first.isBareName() && bindingOf(first.text) != nullptr;
    if (first.joint != ":" && !first.isMembership() && (isDummy || !m_entities.isSet(first))) {
        for (const Expr& item : expr.operands)
            addMember(*members, keyOf(evaluate(item), item.place), item.place);
        return SetPtr(members);
    }
    if (expr.operands.size() == 1 && !first.isMembership() && first.joint != ":") return set(first);
    Key key;
    visitItems(expr.operands, key, [&](const Key& member) {
        addMember(*members, member, expr.place);
        return true;
    });
    return SetPtr(members);
}

Value Evaluator::range(const Expr& expr) {
    const double first = number(expr.operands[0]);
    const double last = number(expr.operands[1]);
    const double step = expr.operands.size() > 2 ? number(expr.operands[2]) : 1;
    const double count = std::floor((last - first) / step + 1e-10) + 1;
    if (step == 0) expr.place.fail("The step of a range cannot be zero.");
    if (!(count <= limits::setMembers)) expr.place.fail(limits::setTooLarge);
    // Inner loops ask for the same range again and again.
    SetPtr& cached = m_ranges[{first, step, std::max(count, 0.0)}];
    if (cached) return cached;
    const auto members = std::make_shared<Set>();
    for (int k = 0; k < count; ++k)
        addMember(*members, {first + k * step + 0.0}, expr.place);
    return cached = members;
}

Value Evaluator::setOperation(const std::string& joint, const Value& left, const Value& right,
                              const Place& place) {
    const SetPtr second = asSet(right, place);
    if (joint == "in" || joint == "not in")
        return second->contains(keyOf(left, place)) == (joint == "in") ? 1.0 : 0.0;
    const SetPtr first = asSet(left, place);
    spend(first->size() + second->size(), place);
    if (joint.ends_with("within"))
        return std::ranges::all_of(first->members(),
                                   [&](const Key* member) { return second->contains(*member); }) ==
                       (joint == "within")
                   ? 1.0
                   : 0.0;
    const auto result = std::make_shared<Set>();
    for (const Key* member : first->members()) {
        if (joint != "cross") {
            if (joint == "union" || second->contains(*member) == (joint == "inter"))
                addMember(*result, *member, place);
            continue;
        }
        for (const Key* other : second->members()) {
            Key pair = *member;
            pair.insert(pair.end(), other->begin(), other->end());
            addMember(*result, std::move(pair), place);
        }
    }
    if (joint == "union" || joint == "symdiff")
        for (const Key* member : second->members())
            if (!first->contains(*member)) addMember(*result, *member, place);
    return SetPtr(result);
}

Value Evaluator::setFunction(const Expr& call) {
    const std::string& name = call.text;
    const bool takesSetFirst = name == "card" || name == "first" || name == "last";
    const Binding* dummy =
        call.operands[0].isBareName() ? bindingOf(call.operands[0].text) : nullptr;
    SetPtr members = dummy != nullptr ? dummy->from : nullptr;
    if (takesSetFirst || call.operands.size() > 1)
        members = set(call.operands[takesSetFirst ? 0 : 1]);
    if (!members) call.place.fail(fmt::format("{}(...) needs to be told its set here.", name));
    const auto size = static_cast<double>(members->size());
    if (name == "card") return size;

    double place = name == "last" ? size - 1 : 0;
    if (name == "member") {
        place = number(call.operands[0]) - 1;
    } else if (!takesSetFirst) {
        const std::optional<std::size_t> found =
            members->placeOf(keyOf(evaluate(call.operands[0]), call.place));
        if (name == "ord0" && !found) return 0.0;
        if (!found) call.place.fail("This is no member of the set.");
        place = static_cast<double>(*found);
        if (name.starts_with("ord")) return place + 1;
        place += (name.starts_with("next") ? 1 : -1) *
                 (call.operands.size() > 2 ? number(call.operands[2]) : 1);
        if (name.ends_with('w') || members->circular) place -= size * std::floor(place / size);
    }
    if (!(place >= 0 && place < size))
        call.place.fail(fmt::format("{}(...) goes past the end of its set.", name));
    const Key& member = *members->members()[static_cast<std::size_t>(place)];
    return member.size() == 1 ? valueOf(member[0]) : member;
}

} // namespace kktlab::parser::ampl
