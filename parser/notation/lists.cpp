#include "parser/notation/lists.h"

#include "parser/text/encoding.h"

#include <fmt/core.h>

namespace kktlab::parser {

bool isIn(const Token& token) {
    return token.is(TokenKind::Name) && lowerCase(token.text) == "in";
}

std::vector<Tokens> listItems(Tokens tokens) {
    std::vector<Tokens> items = splitOutside(tokens, ofKind(TokenKind::Comma));
    for (std::size_t k = 0; k + 1 < items.size(); ++k) {
        if (items[k].empty() || items[k + 1].empty()) continue;
        const Token& before = items[k].back();
        const Token& after = items[k + 1].front();
        if (before.is(TokenKind::Number) && after.is(TokenKind::Number) &&
            before.span.end + 1 == after.span.begin && before.text.find('.') == std::string::npos)
            throw InputError(
                before.span.through(after.span),
                fmt::format("'{0},{1}' looks like a decimal comma. Write {0}.{1} for a fraction, "
                            "{0}{1} for thousands, or put a space after the comma.",
                            before.text, after.text));
    }
    std::erase_if(items, [](Tokens item) { return item.empty(); });
    return items;
}

IntervalTokens intervalOf(Tokens tokens, const Token& word) {
    if (tokens.size() >= 2 && tokens.front().text == "[" &&
        closingOf(tokens, 0) + 1 == tokens.size()) {
        const Tokens inside = tokens.subspan(1, tokens.size() - 2);
        const std::vector<Tokens> ends = splitOutside(inside, ofKind(TokenKind::Comma));
        if (ends.size() == 2 && !ends[0].empty() && !ends[1].empty()) return {ends[0], ends[1]};
        listItems(inside);
    }
    throw InputError(tokens.empty() ? word.span : spanOf(tokens),
                     "After 'in' comes an interval with two ends, such as [0, 1].");
}

} // namespace kktlab::parser
