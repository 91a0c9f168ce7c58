#include "parser/notation/explicit_form.h"

#include "parser/text/limits.h"

#include <fmt/core.h>

#include <map>
#include <utility>

namespace kktlab::parser {
namespace {

Token inserted(TokenKind kind, std::string text, const Token& at) {
    return {.kind = kind, .text = std::move(text), .span = at.span};
}

bool isFunctionName(const Token& token) {
    return token.is(TokenKind::Name) && Vocabulary::isFunction(token.text);
}

/// A bar closes if it follows an operand and one is open within the same brackets.
std::vector<Token> withBarsAsAbs(Tokens tokens) {
    std::vector<Token> result;
    std::vector<const Token*> open;
    const auto checkNoBarIsOpen = [&open] {
        if (!open.empty() && open.back()->is(TokenKind::Bar))
            throw InputError(open.back()->span,
                             "This '|' is never closed. Where bars are nested, write abs(...).");
    };
    for (const Token& token : tokens) {
        if (token.is(TokenKind::Open)) open.push_back(&token);
        if (token.is(TokenKind::Close)) {
            checkNoBarIsOpen();
            open.pop_back();
        }
        if (!token.is(TokenKind::Bar)) {
            result.push_back(token);
        } else if (!open.empty() && open.back()->is(TokenKind::Bar) &&
                   result.back().endsOperand() && !isFunctionName(result.back())) {
            if (&token - open.back() == 2 && result.back().is(TokenKind::Number) &&
                &token != &tokens.back() && (&token + 1)->startsOperand())
                throw InputError(token.span, "This '|' could open or close. Write abs(...).");
            open.pop_back();
            result.push_back(inserted(TokenKind::Close, "|", token));
        } else {
            open.push_back(&token);
            if (open.size() > limits::nesting)
                throw InputError(token.span, limits::bracketsTooDeep);
            result.push_back(inserted(TokenKind::Name, "abs", token));
            result.push_back(inserted(TokenKind::Open, "|", token));
        }
    }
    checkNoBarIsOpen();
    return result;
}

/// "sin x" and "√2" are clear only if nothing follows that could belong to the argument.
std::vector<Token> withFunctionBrackets(Tokens tokens) {
    std::vector<Token> result;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        const Token& name = tokens[i];
        result.push_back(name);
        if (!isFunctionName(name) || (i + 1 < tokens.size() && tokens[i + 1].is(TokenKind::Open)))
            continue;
        std::size_t end = i + 2;
        if (end <= tokens.size() && tokens[i + 1].is(TokenKind::Power))
            throw InputError(name.span,
                             fmt::format("Write a power of a function as {}(x)^2.", name.text));
        if (end < tokens.size() && isFunctionName(tokens[i + 1]) && tokens[end].text == "|")
            end = closingOf(tokens, end) + 1;
        else if (end > tokens.size() || !tokens[i + 1].isAtom() || isFunctionName(tokens[i + 1]))
            throw InputError(
                name.span,
                fmt::format("'{0}' is a function and needs its argument in brackets, as in {0}(x).",
                            name.text));
        if (end < tokens.size() &&
            ((tokens[end].startsOperand() && !isFunctionName(tokens[end])) ||
             tokens[end].is(TokenKind::Power) || tokens[end].is(TokenKind::Divide)))
            throw InputError(
                name.span.through(tokens[end].span),
                fmt::format(
                    "It is not clear where the argument of {0} ends. Put it in brackets: {0}(...).",
                    name.text));
        result.push_back(inserted(TokenKind::Open, "(", tokens[i + 1]));
        result.insert(result.end(), &tokens[i + 1], &tokens[end - 1] + 1);
        result.push_back(inserted(TokenKind::Close, ")", tokens[end - 1]));
        i = end - 1;
    }
    return result;
}

class ProductWriter {
public:
    ProductWriter(Tokens tokens, const Vocabulary& vocabulary)
        : m_tokens(tokens), m_vocabulary(vocabulary) {}

    std::vector<Token> run() {
        for (std::size_t i = 0; i < m_tokens.size(); ++i) {
            const Token& token = m_tokens[i];
            const bool afterOperand = !m_result.empty() && m_result.back().endsOperand();
            if (token.isSign() && !afterOperand) {
                addUnarySign(token);
                continue;
            }
            if (afterOperand && token.startsOperand() && !isFunctionName(m_result.back())) {
                checkProduct(i);
                m_result.push_back(inserted(TokenKind::Times, "*", token));
            }
            track(token);
            m_result.push_back(token);
        }
        return std::move(m_result);
    }

private:
    /// What the factor that is being read follows, within one pair of brackets.
    struct Level {
        const Token* divide = nullptr;
        const Token* power = nullptr;
    };

    void track(const Token& token) {
        if (token.is(TokenKind::Open))
            m_levels.emplace_back();
        else if (token.is(TokenKind::Close))
            m_levels.pop_back();
        else if (token.is(TokenKind::Divide))
            m_levels.back() = {.divide = &token};
        else if (token.is(TokenKind::Power))
            m_levels.back().power = &token;
        else if (!token.isAtom())
            m_levels.back() = {};
    }

    void addUnarySign(const Token& sign) {
        if (sign.is(TokenKind::Plus) && &sign != &m_tokens.back()) return;
        const bool afterUnaryMinus =
            !m_result.empty() && m_result.back().is(TokenKind::Minus) &&
            (m_result.size() == 1 || !m_result[m_result.size() - 2].endsOperand());
        if (afterUnaryMinus && &sign != &m_tokens.back())
            m_result.pop_back();
        else
            m_result.push_back(sign);
    }

    [[nodiscard]] bool isBracketedCount(std::size_t open) const {
        return open + 2 < m_tokens.size() && m_tokens[open].text == "(" &&
               m_tokens[open + 1].is(TokenKind::Number) &&
               m_tokens[open + 1].text.find('.') == std::string::npos &&
               m_tokens[open + 2].is(TokenKind::Close);
    }

    void checkProduct(std::size_t i) {
        const Token& left = m_tokens[i - 1];
        const Token& right = m_tokens[i];
        const Span both = left.span.through(right.span);
        if (right.is(TokenKind::Number) && (!left.is(TokenKind::Close) || right.spaceBefore))
            throw InputError(both,
                             fmt::format("An operator or a comma is missing between '{}' and '{}'.",
                                         left.text, right.text));
        if (left.is(TokenKind::Name) && right.is(TokenKind::Open) &&
            !m_vocabulary.isFactor(left.text))
            failUnknownFunction(left);
        if (isBracketedCount(i) && left.is(TokenKind::Name) && !right.spaceBefore)
            throw InputError(both, fmt::format("'{0}({1})' could be an element or a product. Write "
                                               "{0}{1} for the first, or {0}*{1} for the second.",
                                               left.text, m_tokens[i + 1].text));
        if ((right.spaceBefore && isBracketedCount(i)) ||
            (i == 3 && right.spaceBefore && isBracketedCount(0)))
            throw InputError(both, "A number in brackets here looks like an equation's label. "
                                   "Remove it, or write * to multiply.");
        for (const Token* word : {&left, &right})
            if (right.spaceBefore && word->is(TokenKind::Name) &&
                m_vocabulary.isStrayWord(word->text))
                throw InputError(
                    word->span,
                    fmt::format("'{}' is no keyword, and would be read as a variable that "
                                "multiplies its neighbour. Write * if that is meant.",
                                word->text));
        const Level level = std::exchange(m_levels.back(), {});
        if (level.divide != nullptr)
            throw InputError(level.divide->span.through(right.span),
                             "A product without * after a division is ambiguous: 1/2x could be "
                             "(1/2)*x or 1/(2*x). Add the brackets.");
        if (level.power == nullptr || level.power == m_tokens.data() || left.is(TokenKind::Close) ||
            right.spaceBefore)
            return;
        const Token& base = *(level.power - 1);
        if (base.is(TokenKind::Number) || base.text == "e")
            throw InputError(base.span.through(right.span),
                             "A product without * after an exponent is ambiguous: e^2x could be "
                             "e^(2*x) or (e^2)*x. Add the brackets.");
    }

    [[noreturn]] static void failUnknownFunction(const Token& name) {
        static const std::map<std::string, std::string_view> spelledOtherwise{
            {"pow", "a^b"},      {"power", "a^b"},    {"cot", "1/tan(x)"},
            {"sec", "1/cos(x)"}, {"csc", "1/sin(x)"}, {"cbrt", "x^(1/3)"}};
        if (const auto other = spelledOtherwise.find(name.text); other != spelledOtherwise.end())
            throw InputError(name.span, fmt::format("There is no function '{}'. Write it as {}.",
                                                    name.text, other->second));
        std::vector<std::string> known;
        known.reserve(functions.size());
        for (const Function& function : functions)
            known.emplace_back(function.name);
        std::optional<std::string> meant = nearestWord(name.text, known);
        for (const std::string& function : known)
            if (!meant && name.text.ends_with(function))
                meant = name.text.substr(0, name.text.size() - function.size()) + "*" + function;
        throw InputError(name.span,
                         fmt::format("There is no function '{0}'. {1}To multiply, write {0}*(...); "
                                     "to name an expression, use let.",
                                     name.text,
                                     meant ? fmt::format("Did you mean '{}'? ", *meant) : ""));
    }

    Tokens m_tokens;
    const Vocabulary& m_vocabulary;
    std::vector<Token> m_result;
    std::vector<Level> m_levels{Level{}};
};

} // namespace

std::vector<Token> explicitForm(Tokens expression, const Vocabulary& vocabulary) {
    const std::vector<Token> bracketed = withFunctionBrackets(withBarsAsAbs(expression));
    return ProductWriter(bracketed, vocabulary).run();
}

} // namespace kktlab::parser
