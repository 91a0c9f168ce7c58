#include "parser/notation/doubts.h"

#include "parser/text/encoding.h"

#include <fmt/core.h>

namespace kktlab::parser {
namespace {

class Doubter {
public:
    Doubter(Tokens tokens, const Outline& outline, const Vocabulary& vocabulary)
        : m_tokens(tokens), m_outline(outline), m_vocabulary(vocabulary) {}

    std::vector<Diagnostic> run() {
        doubtStrictSigns();
        for (const std::string& name : m_vocabulary.variables())
            doubtLookalike(name);
        doubtEulersNumber();
        for (const ConstraintTokens& constraint : m_outline.constraints) {
            doubtMissingComma(constraint.chain);
            doubtNumbering(constraint.chain.sides.front());
        }
        return std::move(m_notes);
    }

private:
    [[nodiscard]] bool isVariable(const std::string& name) const {
        return std::ranges::binary_search(m_vocabulary.variables(), name, naturalLess);
    }

    void doubtStrictSigns() {
        const auto strict = std::ranges::find_if(m_tokens, [](const Token& token) {
            return token.isRelation() && (token.text == "<" || token.text == ">");
        });
        if (strict != m_tokens.end())
            m_notes.push_back(
                {strict->span,
                 fmt::format(
                     "'{0}' is read as '{0}=': under a strict inequality there may be no minimum.",
                     strict->text)});
    }

    /// x2 beside x may be an x² that lost its raising when it was pasted, and X a slip for x.
    void doubtLookalike(const std::string& name) {
        const auto isOwn = [&name](const NamedItem& start) { return start.name->text == name; };
        if (std::ranges::any_of(m_outline.starts, isOwn)) return;
        const auto note = [&](std::string message) {
            m_notes.push_back(
                {std::ranges::find(m_tokens, name, &Token::text)->span, std::move(message)});
        };
        const std::string stem = name.substr(0, name.size() - 1);
        if ((name.ends_with('2') || name.ends_with('3')) && isVariable(stem) &&
            !isVariable(stem + "1"))
            note(fmt::format("'{}' is read as a variable of its own. For a power, write {}^{}.",
                             name, stem, name.back()));
        if (lowerCase(name) != name && isVariable(lowerCase(name)))
            note(fmt::format("'{}' and '{}' are read as two variables.", name, lowerCase(name)));
    }

    /// e may be the next of a, b, c and d, and 3e1 may be three times e1.
    void doubtEulersNumber() {
        const auto isLetter = [](const Token& token) {
            return token.is(TokenKind::Name) && token.text == "e";
        };
        if (const auto letter = std::ranges::find_if(m_tokens, isLetter);
            letter != m_tokens.end() && m_vocabulary.builtInConstant("e") &&
            (isVariable("d") || isVariable("f")))
            m_notes.push_back(
                {letter->span,
                 "'e' is read as the constant 2.718. To make it a variable, add 'start e = 0'."});
        const auto exponentOf = [](const Token& token) {
            return token.text.substr(std::min(token.text.find_first_of("eE"), token.text.size()));
        };
        const auto number = std::ranges::find_if(m_tokens, [&](const Token& token) {
            return token.is(TokenKind::Number) && isVariable(exponentOf(token));
        });
        if (number != m_tokens.end())
            m_notes.push_back(
                {number->span,
                 fmt::format("'{}' is read as the number {}. To multiply by {}, write *.",
                             number->text, number->value, exponentOf(*number))});
    }

    /// "x >= 1 y >= 2" is one chain with the product 1·y in its middle.
    void doubtMissingComma(const ChainTokens& chain) {
        if (chain.sides.size() < 3 ||
            std::ranges::none_of(chain.sides.front(), [this](const Token& token) {
                return token.is(TokenKind::Name) && isVariable(token.text);
            }))
            return;
        const Tokens middle = chain.sides[1];
        const auto gap =
            std::ranges::adjacent_find(middle, [](const Token& left, const Token& right) {
                return left.is(TokenKind::Number) && right.startsOperand() && right.spaceBefore;
            });
        if (gap != middle.end())
            m_notes.push_back({gap->span.through(std::next(gap)->span),
                               fmt::format("This is read as one chain, with the product {0}*{1}. "
                                           "For two constraints, put a comma after {0}.",
                                           gap->text, std::next(gap)->text)});
    }

    /// "2. x <= 5" may be the second of a numbered list.
    void doubtNumbering(Tokens side) {
        if (side.size() > 1 && side[0].startsLine && side[0].is(TokenKind::Number) &&
            side[0].text.ends_with('.') && side[1].spaceBefore && side[1].startsOperand())
            m_notes.push_back(
                {side[0].span,
                 fmt::format("'{}' is read as a factor. To number the constraint, write '{}:'.",
                             side[0].text, side[0].value)});
    }

    Tokens m_tokens;
    const Outline& m_outline;
    const Vocabulary& m_vocabulary;
    std::vector<Diagnostic> m_notes;
};

} // namespace

std::vector<Diagnostic> doubtsAbout(Tokens tokens, const Outline& outline,
                                    const Vocabulary& vocabulary) {
    return Doubter(tokens, outline, vocabulary).run();
}

} // namespace kktlab::parser
