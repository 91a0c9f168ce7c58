#pragma once

#include "parser/text/diagnostic.h"

#include <cstdint>
#include <span>
#include <vector>

namespace kktlab::parser {

enum class TokenKind : std::uint8_t {
    Number,
    Name,
    Title,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Open,
    Close,
    Bar,
    Comma,
    Semicolon,
    Colon,
    AtMost,
    AtLeast,
    Equal,
    Complements,
};

struct Token {
    TokenKind kind;
    /// A name in its plain spelling, a title, or the symbol in ASCII.
    std::string text;
    double value = 0;
    Span span{};
    bool spaceBefore = false;
    bool startsLine = false;
    /// Whether it is set off from the token before: by a space, a line's end or a LaTeX command.
    bool apart = false;
    /// Whether &, $ or \quad stands before it, which is more than a space.
    bool afterGap = false;

    [[nodiscard]] bool is(TokenKind other) const { return kind == other; }
    [[nodiscard]] bool isSign() const { return is(TokenKind::Plus) || is(TokenKind::Minus); }
    [[nodiscard]] bool isRelation() const {
        return is(TokenKind::AtMost) || is(TokenKind::AtLeast) || is(TokenKind::Equal);
    }
    /// Whether it needs something on both sides.
    [[nodiscard]] bool isInfix() const {
        return is(TokenKind::Times) || is(TokenKind::Divide) || is(TokenKind::Power) ||
               isRelation() || is(TokenKind::Complements);
    }
    [[nodiscard]] bool isAtom() const { return is(TokenKind::Number) || is(TokenKind::Name); }
    [[nodiscard]] bool startsOperand() const { return isAtom() || is(TokenKind::Open); }
    [[nodiscard]] bool endsOperand() const { return isAtom() || is(TokenKind::Close); }
};

using Tokens = std::span<const Token>;

inline bool isProductOverGap(const Token& left, const Token& right) {
    return right.afterGap && left.endsOperand() && right.startsOperand();
}

inline Span spanOf(Tokens tokens) {
    return tokens.front().span.through(tokens.back().span);
}

/// The place of the first token outside all brackets that matches, or the size.
template <class Match>
std::size_t findOutside(Tokens tokens, Match matches) {
    int depth = 0;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        if (tokens[i].is(TokenKind::Close)) --depth;
        if (depth == 0 && matches(tokens[i])) return i;
        if (tokens[i].is(TokenKind::Open)) ++depth;
    }
    return tokens.size();
}

/// The pieces between the matching tokens that stand outside all brackets. Some may be empty.
template <class Match>
std::vector<Tokens> splitOutside(Tokens tokens, Match matches) {
    std::vector<Tokens> pieces;
    while (true) {
        const std::size_t end = findOutside(tokens, matches);
        pieces.push_back(tokens.first(end));
        if (end == tokens.size()) return pieces;
        tokens = tokens.subspan(end + 1);
    }
}

inline auto ofKind(TokenKind kind) {
    return [kind](const Token& token) { return token.is(kind); };
}

/// The place of the bracket that closes the one at `open`, or the size.
inline std::size_t closingOf(Tokens tokens, std::size_t open) {
    return open + findOutside(tokens.subspan(open), ofKind(TokenKind::Close));
}

} // namespace kktlab::parser
