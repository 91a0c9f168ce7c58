// Names that may have been meant as something else.

#include "parser/notation/doubts.h"

#include "parser/text/encoding.h"

#include <fmt/core.h>

namespace kktlab::parser {
namespace {

class NameDoubter {
public:
    NameDoubter(Tokens tokens, const Outline& outline, const Vocabulary& vocabulary)
        : m_tokens(tokens), m_outline(outline), m_vocabulary(vocabulary) {}

    std::vector<Diagnostic> run() {
        for (const std::string& name : m_vocabulary.variables()) {
            // A start shows that the name is meant.
            const auto isOwn = [&name](const NamedItem& start) { return start.name->text == name; };
            if (std::ranges::any_of(m_outline.starts, isOwn)) continue;
            const auto first = std::ranges::find_if(m_tokens, [&name](const Token& token) {
                return token.is(TokenKind::Name) && token.text == name;
            });
            if (std::optional<std::string> doubt = doubtAbout(*first))
                m_notes.push_back({first->span, std::move(*doubt)});
        }
        doubtEulersNumber();
        return std::move(m_notes);
    }

private:
    [[nodiscard]] bool isVariable(const std::string& name) const {
        return m_vocabulary.isVariable(name);
    }

    [[nodiscard]] std::optional<std::string> doubtAbout(const Token& token) const {
        const std::string& name = token.text;
        const std::string stem = name.substr(0, name.size() - 1);
        const std::string ownVariable =
            fmt::format("'{}' is read as a variable of its own. ", name);
        // x² and x₁² lose their raising when they are pasted.
        if ((name.ends_with('2') || name.ends_with('3')) && isVariable(stem) &&
            !isVariable(stem + "1"))
            return fmt::format("{}For a power, write {}^{}.", ownVariable, stem, name.back());
        if (name.size() == 3 && name[1] == '2' && isVariable({name[0], name[2]}) &&
            !isVariable({name[0], '9'}))
            return fmt::format("{}For a square, write {}{}^2.", ownVariable, name[0], name[2]);
        if (lowerCase(name) != name && isVariable(lowerCase(name)))
            return fmt::format("'{}' and '{}' are read as two variables.", name, lowerCase(name));
        if (name.ends_with('e') && isVariable(stem) && &token != &m_tokens.back() &&
            (&token + 1)->is(TokenKind::Power))
            return fmt::format("{}For a product, write {}*e^(...).", ownVariable, stem);
        if (name.size() > 1 && name.find_first_not_of("xyz") == std::string::npos)
            return ownVariable + "For a product, write *.";
        if (standsForVector(name) || (name == "T" && followsPower(token)))
            return ownVariable +
                   "There are no vectors; write out each component, as in x1, x2 >= 0.";
        return std::nullopt;
    }

    /// x, x_i or x_{1,2} beside x1 and x2.
    [[nodiscard]] bool standsForVector(std::string_view name) const {
        return std::ranges::any_of(
            std::initializer_list<std::string_view>{"", "i", "j", "_i", "_j", "_k", "1_2"},
            [&](std::string_view index) {
                if (!name.ends_with(index) || name == index) return false;
                const std::string base(name.substr(0, name.size() - index.size()));
                return !isDigit(static_cast<unsigned char>(base.back())) &&
                       isVariable(base + "1") && isVariable(base + "2") &&
                       !isVariable(base + "1_1");
            });
    }

    [[nodiscard]] bool followsPower(const Token& token) const {
        const Tokens before(m_tokens.data(), &token);
        const std::size_t brace = !before.empty() && before.back().text == "{" ? 1 : 0;
        return before.size() > brace && before[before.size() - 1 - brace].is(TokenKind::Power);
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

    Tokens m_tokens;
    const Outline& m_outline;
    const Vocabulary& m_vocabulary;
    std::vector<Diagnostic> m_notes;
};

} // namespace

std::vector<Diagnostic> doubtsAboutNames(Tokens tokens, const Outline& outline,
                                         const Vocabulary& vocabulary) {
    return NameDoubter(tokens, outline, vocabulary).run();
}

} // namespace kktlab::parser
