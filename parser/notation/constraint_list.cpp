#include "parser/notation/constraint_list.h"

#include "parser/notation/lists.h"
#include "parser/text/limits.h"

#include <fmt/core.h>

namespace kktlab::parser {
namespace {

[[noreturn]] void failAsNoStatement(Tokens tokens) {
    throw InputError(spanOf(tokens), "This is no statement: a constraint needs <=, >= or =, and an "
                                     "objective 'minimize' or 'maximize'.");
}

ChainTokens chainOf(Tokens tokens) {
    if (const std::size_t in = findOutside(tokens, isIn);
        in > 0 && in < tokens.size() && std::ranges::none_of(tokens, &Token::isRelation)) {
        const IntervalTokens interval = intervalOf(tokens.subspan(in + 1), tokens[in]);
        return {{interval.low, tokens.first(in), interval.high}, Relation::AtMost};
    }
    const auto first = std::ranges::find_if(tokens, &Token::isRelation);
    if (first == tokens.end()) failAsNoStatement(tokens);
    if (const auto either = std::find_if(
            first, tokens.end(),
            [](const Token& token) { return token.is(TokenKind::Name) && token.text == "or"; });
        either != tokens.end() && std::prev(either)->endsOperand() &&
        std::any_of(either, tokens.end(), std::mem_fn(&Token::isRelation)))
        throw InputError(
            either->span,
            "'or' cannot join constraints, which must all hold. Solve once with each of them.");
    ChainTokens chain{splitOutside(tokens, [](const Token& token) { return token.isRelation(); }),
                      Relation::Equal};
    if (!first->is(TokenKind::Equal))
        chain.relation = first->is(TokenKind::AtMost) ? Relation::AtMost : Relation::AtLeast;
    std::size_t side = 0;
    for (const Token& token : tokens) {
        if (!token.isRelation()) continue;
        ++side;
        if (chain.sides[side - 1].empty() || chain.sides[side].empty())
            throw InputError(token.span,
                             fmt::format("'{}' needs an expression on each side.", token.text));
        if (!token.is(first->kind) && first->is(TokenKind::Equal))
            throw InputError(token.span,
                             "An equality cannot go on as an inequality. To name a constraint, "
                             "write 'name: ...'; between two constraints, put a comma.");
        if (!token.is(first->kind))
            throw InputError(token.span,
                             "The signs in a chain must all point the same way. If these are "
                             "two constraints, put a comma between them.");
    }
    for (std::size_t k = 1; k + 1 < chain.sides.size(); ++k)
        if (const auto gap = std::ranges::adjacent_find(chain.sides[k], isProductOverGap);
            gap != chain.sides[k].end())
            throw InputError(gap->span.through(std::next(gap)->span),
                             "If these are two constraints, put a comma between them; if this is a "
                             "product, write *.");
    return chain;
}

bool isBareName(Tokens item) {
    return item.size() == 1 && item[0].is(TokenKind::Name);
}

void checkNotSharedRange(const ConstraintTokens& first, Tokens next, bool namesBetween) {
    if (next.size() < 3 || !next[0].is(TokenKind::Name) || !next[1].isRelation() ||
        next[0].text == first.chain.sides[1][0].text)
        return;
    if (first.chain.relation == Relation::Equal ||
        next[1].is(TokenKind::AtMost) != (first.chain.relation == Relation::AtMost))
        return;
    if (next[0].startsLine && !namesBetween) return;
    throw InputError(
        first.span.through(next.back().span),
        "This could bound every name on both sides, or each on one. Write one range for each, "
        "as in 0 <= x <= 1, or separate the constraints with ';'.");
}

ConstraintTokens constraintOf(Tokens tokens, const std::string& name, const Span& span) {
    const std::vector<Tokens> halves = splitOutside(tokens, ofKind(TokenKind::Complements));
    if (halves.size() == 1) return {name, chainOf(tokens), std::nullopt, span};
    const auto misuse = [&] {
        return InputError(span, "A complementarity pair is two inequalities, as in 'x >= 0 "
                                "complements 1 - y >= 0'.");
    };
    if (halves.size() > 2 || halves[0].empty() || halves[1].empty()) throw misuse();
    std::array chains{chainOf(halves[0]), chainOf(halves[1])};
    for (const ChainTokens& chain : chains)
        if (chain.sides.size() != 2 || chain.relation == Relation::Equal) throw misuse();
    return {name, chains[0], chains[1], span};
}

} // namespace

void ConstraintList::read(std::vector<Tokens> items) {
    for (std::size_t k = 0; k < items.size(); ++k) {
        const Span span = spanOf(items[k]);
        std::string name;
        if (items[k].size() >= 2 && items[k][1].is(TokenKind::Colon) && items[k][0].isAtom()) {
            if (items[k].size() == 2)
                throw InputError(span,
                                 fmt::format("The constraint '{}' is empty.", items[k][0].text));
            name = items[k][0].text;
            items[k] = items[k].subspan(2);
        }
        std::size_t last = k;
        while (last + 1 < items.size() && isBareName(items[last]))
            ++last;
        if (last > k && !isBareName(items[last])) { // x, y >= 0
            addForEach(std::span(items).subspan(k, last - k), chainOf(items[last]), name,
                       span.through(items[last].back().span));
            k = last;
            continue;
        }
        ConstraintTokens constraint = constraintOf(items[k], name, span);
        const bool boundsName =
            !constraint.complement && constraint.chain.sides.size() == 2 &&
            isBareName(constraint.chain.sides[1]) &&
            std::ranges::none_of(constraint.chain.sides[0], ofKind(TokenKind::Name));
        for (last = k + 1; last < items.size() && isBareName(items[last]);)
            ++last;
        if (boundsName && last < items.size())
            checkNotSharedRange(constraint, items[last], last > k + 1);
        add(constraint);
        if (!boundsName || last < items.size()) continue;
        for (++k; k < last; ++k) { // 0 <= x, y
            constraint.chain.sides[1] = items[k];
            constraint.name = name.empty() ? "" : name + "_" + items[k][0].text;
            add(constraint);
        }
    }
}

void ConstraintList::addForEach(std::span<const Tokens> names, ChainTokens chain,
                                const std::string& name, const Span& span) {
    // The last name stands first in the text: the left side of "y >= 0", or the middle of "y in [0,
    // 1]".
    const auto last = std::ranges::min_element(chain.sides, {}, &Tokens::data);
    if (!isBareName(*last)) failAsNoStatement(names.front());
    std::vector<Tokens> all(names.begin(), names.end());
    all.push_back(*last);
    for (const Tokens one : all) {
        *last = one;
        add({name.empty() ? "" : name + "_" + one[0].text, chain, std::nullopt, span});
    }
}

void ConstraintList::add(const ConstraintTokens& constraint) {
    if (!constraint.name.empty() && !m_names.insert(constraint.name).second)
        throw InputError(constraint.span,
                         fmt::format("There is already a constraint named '{}'.", constraint.name));
    // A long chain is many constraints in one.
    m_count += std::max<std::size_t>(constraint.chain.sides.size(), 3) - 2;
    if (m_count > limits::constraints)
        throw InputError(constraint.span, limits::tooManyConstraints);
    m_constraints.push_back(constraint);
}

} // namespace kktlab::parser
