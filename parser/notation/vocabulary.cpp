#include "parser/notation/vocabulary.h"

#include "parser/text/encoding.h"
#include "parser/text/limits.h"
#include "solver/problem/wording.h"

#include <fmt/format.h>

#include <utility>

#include <numbers>
#include <numeric>
#include <set>

#include <ranges>

namespace kktlab::parser {

Vocabulary::Vocabulary(const Outline& outline) {
    declare(outline);
    for (const Tokens expression : outline.mainExpressions())
        noteUses(expression);
    for (const std::vector<NamedItem>* items : {&outline.parameters, &outline.definitions})
        for (const NamedItem& item : *items)
            if (item.value.data() != outline.objective.data()) noteUses(item.value);
    orderDefinitions(outline);
    markNeeded(outline);

    for (const auto& [name, entry] : m_entries) {
        if (!entry.needed || entry.definition != nullptr || isFunction(name) ||
            builtInConstant(name))
            continue;
        m_variables.push_back(name);
        if (m_variables.size() > limits::variables)
            throw InputError(entry.firstUse->span, limits::tooManyVariables);
    }
    std::ranges::sort(m_variables, naturalLess);
    for (const std::string& name : m_variables)
        checkNotRunTogether(name, m_entries.at(name));
    for (const NamedItem& item : outline.starts)
        checkIsVariable(*item.name, "start");
    for (const NamedItem& item : outline.views)
        checkIsVariable(*item.name, "view");
}

void Vocabulary::declare(const Outline& outline) {
    const auto checkIsFree = [](const Token& name) {
        if (findFunction(name.text) != nullptr)
            throw InputError(name.span,
                             fmt::format("'{}' is a function; choose another name.", name.text));
    };
    for (const std::vector<NamedItem>* items : {&outline.parameters, &outline.definitions}) {
        for (const NamedItem& item : *items) {
            checkIsFree(*item.name);
            const NamedItem*& definition = m_entries[item.name->text].definition;
            if (definition != nullptr)
                throw InputError(item.name->span,
                                 fmt::format("'{}' is already defined in line {}.", item.name->text,
                                             definition->name->span.line));
            definition = &item;
        }
    }
    for (const NamedItem& item : outline.starts) {
        checkIsFree(*item.name);
        if (std::exchange(m_entries[item.name->text].started, true))
            throw InputError(item.name->span,
                             fmt::format("'{}' already has a start.", item.name->text));
    }
}

void Vocabulary::noteUses(Tokens expression) {
    for (std::size_t i = 0; i < expression.size(); ++i) {
        if (!expression[i].is(TokenKind::Name)) continue;
        Entry& entry = m_entries[expression[i].text];
        if (entry.uses++ == 0) entry.firstUse = &expression[i];
        if (i + 1 == expression.size() || !expression[i + 1].is(TokenKind::Open))
            entry.usedWithoutBracket = true;
    }
}

void Vocabulary::orderDefinitions(const Outline& outline) {
    // Depth first, with a stack of our own: a chain of definitions may be very long.
    std::set<const NamedItem*> done;
    std::set<const NamedItem*> open;
    std::vector<std::pair<const NamedItem*, std::size_t>> stack;
    const auto enter = [&](const NamedItem* item) {
        if (item == nullptr || done.contains(item)) return;
        if (open.insert(item).second) {
            stack.emplace_back(item, 0);
            return;
        }
        const std::string& through = stack.back().first->name->text;
        throw InputError(
            item->name->span,
            fmt::format("'{}' is defined in terms of itself{}. Give the new quantity a name of its "
                        "own, or write a constraint with '='.",
                        item->name->text,
                        through == item->name->text ? "" : fmt::format(", through '{}'", through)));
    };
    for (const std::vector<NamedItem>* items : {&outline.parameters, &outline.definitions}) {
        for (const NamedItem& root : *items) {
            for (enter(&root); !stack.empty();) {
                const auto [item, place] = stack.back();
                if (place < item->value.size()) {
                    ++stack.back().second;
                    if (item->value[place].is(TokenKind::Name))
                        enter(m_entries[item->value[place].text].definition);
                    continue;
                }
                done.insert(item);
                m_order.push_back(item);
                stack.pop_back();
            }
        }
    }
}

void Vocabulary::markNeeded(const Outline& outline) {
    const auto mark = [this](Tokens expression) {
        for (const Token& token : expression)
            if (token.is(TokenKind::Name)) m_entries[token.text].needed = true;
    };
    for (const Tokens expression : outline.mainExpressions())
        mark(expression);
    for (const auto* item : std::views::reverse(m_order))
        if (m_entries[item->name->text].needed) mark(item->value);
}

void Vocabulary::checkIsVariable(const Token& name, std::string_view statement) const {
    if (isDefinition(name.text))
        throw InputError(name.span,
                         fmt::format("'{}' is defined by param or let, so it cannot have a {}.",
                                     name.text, statement));
    if (isVariable(name.text)) return;
    const std::optional<std::string> meant = nearestWord(name.text, m_variables);
    throw InputError(
        name.span,
        fmt::format(
            "There is a {} for '{}', which is not used in the objective or a constraint. {}",
            statement, name.text,
            meant ? fmt::format("Did you mean '{}'?", *meant)
                  : fmt::format("The variables are {}.", solver::listInWords(m_variables))));
}

void Vocabulary::checkNotRunTogether(const std::string& name, const Entry& entry) const {
    if (entry.started || name.size() > longestCompared) return;
    const std::string lower = lowerCase(name);
    if (lower == "inf" || lower == "infinity")
        throw InputError(entry.firstUse->span,
                         "Infinity is not a number here. Leave that bound out.");
    // pieces[i] spells the first i bytes as known names.
    std::vector<std::optional<std::vector<std::string>>> pieces(name.size() + 1);
    pieces[0].emplace();
    for (std::size_t end = 1; end <= name.size(); ++end) {
        for (std::size_t begin = 0; begin < end && !pieces[end]; ++begin) {
            const std::string piece = name.substr(begin, end - begin);
            const Entry* known = find(piece);
            const bool isName = known != nullptr && !isFunction(piece) && !builtInConstant(piece);
            auto longer = pieces[begin];
            if (!longer || piece == name ||
                !(isName || piece == "pi" || (isFunction(piece) && end < name.size())))
                continue;
            longer->push_back(piece);
            pieces[end] = std::move(longer);
        }
    }
    const std::optional<std::vector<std::string>>& split = pieces.back();
    if (!split) return;
    std::string product;
    std::size_t open = 0;
    for (const std::string& piece : *split) {
        product += (product.empty() || product.back() == '(' ? "" : "*") + piece +
                   (isFunction(piece) ? "(" : "");
        open += isFunction(piece) ? 1 : 0;
    }
    throw InputError(entry.firstUse->span,
                     fmt::format("'{0}' could be {1}{2} or a variable of its own. Write {1}{2} for "
                                 "the first, or add 'start {0} = 0' for the second.",
                                 name, product, std::string(open, ')')));
}

const Vocabulary::Entry* Vocabulary::find(const std::string& name) const {
    const auto found = m_entries.find(name);
    return found == m_entries.end() ? nullptr : &found->second;
}

std::optional<double> Vocabulary::builtInConstant(const std::string& name) const {
    if (name != "pi" && name != "e") return std::nullopt;
    if (const Entry* entry = find(name);
        entry != nullptr && (entry->started || entry->definition != nullptr))
        return std::nullopt;
    return name == "pi" ? std::numbers::pi : std::numbers::e;
}

bool Vocabulary::isFunction(const std::string& name) {
    return findFunction(name) != nullptr;
}

bool Vocabulary::isVariable(const std::string& name) const {
    return std::ranges::binary_search(m_variables, name, naturalLess);
}

bool Vocabulary::isDefinition(const std::string& name) const {
    const Entry* entry = find(name);
    return entry != nullptr && entry->definition != nullptr;
}

bool Vocabulary::isFactor(const std::string& name) const {
    const Entry* entry = find(name);
    if (builtInConstant(name) ||
        (entry != nullptr &&
         (entry->started || entry->usedWithoutBracket || entry->definition != nullptr)))
        return true;
    const std::string stem = name.substr(0, name.find_first_of("0123456789"));
    return characterCount(stem) == 1 &&
           std::string_view("fghFGH").find(stem) == std::string_view::npos;
}

bool Vocabulary::isStrayWord(const std::string& name) const {
    const Entry* entry = find(name);
    const bool isWord = name.size() >= 2 && std::ranges::all_of(name, [](char c) {
                            return isAsciiLetter(static_cast<unsigned char>(c));
                        });
    return isWord && entry != nullptr && entry->uses == 1 && !entry->started &&
           entry->definition == nullptr && !builtInConstant(name) && !isFunction(name);
}

} // namespace kktlab::parser
