#include "parser/notation/lexer.h"

#include "parser/graph/operation.h"
#include "parser/notation/characters.h"
#include "parser/notation/plain_text.h"
#include "parser/text/encoding.h"
#include "parser/text/limits.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <utility>

namespace kktlab::parser {
namespace {

struct Symbol {
    std::string_view spelling;
    TokenKind kind;
};

// Longer spellings come first.
constexpr std::array<Symbol, 28> symbols{{
    {"<=", TokenKind::AtMost},  {"=<", TokenKind::AtMost}, {">=", TokenKind::AtLeast},
    {"=>", TokenKind::AtLeast}, {"==", TokenKind::Equal},  {":=", TokenKind::Equal},
    {"**", TokenKind::Power},   {".^", TokenKind::Power},  {".*", TokenKind::Times},
    {"./", TokenKind::Divide},  {"<", TokenKind::AtMost},  {">", TokenKind::AtLeast},
    {"=", TokenKind::Equal},    {"+", TokenKind::Plus},    {"-", TokenKind::Minus},
    {"*", TokenKind::Times},    {"/", TokenKind::Divide},  {"^", TokenKind::Power},
    {"(", TokenKind::Open},     {"[", TokenKind::Open},    {"{", TokenKind::Open},
    {")", TokenKind::Close},    {"]", TokenKind::Close},   {"}", TokenKind::Close},
    {"|", TokenKind::Bar},      {",", TokenKind::Comma},   {";", TokenKind::Semicolon},
    {":", TokenKind::Colon},
}};

/// However x_[1] or x_₁ was put together, its name must read back as itself.
std::string withoutIndexMarks(const std::string& name) {
    const auto isDigitAt = [&name](std::size_t place) {
        return isDigit(static_cast<unsigned char>(name[place]));
    };
    std::string plain;
    for (std::size_t k = 0; k < name.size(); ++k)
        if (name[k] != '_' || k == 0 || name[k - 1] == '_' || isDigitAt(k - 1) || !isDigitAt(k + 1))
            plain += name[k];
    return plain;
}

bool isBlank(char32_t character) {
    return character == ' ' || character == wideGap;
}

class Lexer {
public:
    explicit Lexer(std::string_view text) : m_text(text), m_plain(plainText(text)) {}

    std::vector<Token> run() {
        while (m_at < m_plain.size()) {
            m_first = m_at;
            const char32_t character = at(m_at);
            if (isBlank(character) || character == '\n' || character == wordBreak || isFullStop()) {
                m_gap = m_gap || character == wideGap;
                m_apart = true;
                m_space = m_space || character != wordBreak;
                m_newLine = m_newLine || character == '\n';
                ++m_at;
            } else if (character == titleMark) {
                const PlainCharacter& title = m_plain[m_at++];
                emit(TokenKind::Title,
                     std::string(m_text.substr(title.begin, title.end - title.begin)));
            } else if (isDigit(character) || (character == '.' && isDigit(at(m_at + 1)))) {
                readNumber();
            } else if (isNameLetter(character)) {
                readName();
            } else {
                readSymbol();
            }
        }
        if (!m_open.empty()) failUnclosed();
        return std::move(m_tokens);
    }

private:
    [[nodiscard]] char32_t at(std::size_t place) const {
        return place < m_plain.size() ? m_plain[place].value : 0;
    }

    [[nodiscard]] bool isFullStop() const {
        std::size_t next = m_at + 1;
        if (at(m_at) != '.') return false;
        while (isBlank(at(next)))
            ++next;
        return at(next) == '\n' || at(next) == 0;
    }

    bool skip(std::string_view spelling) {
        for (std::size_t k = 0; k < spelling.size(); ++k)
            if (at(m_at + k) != static_cast<char32_t>(spelling[k])) return false;
        m_at += spelling.size();
        return true;
    }

    [[nodiscard]] Span span() const {
        return m_plain[m_first].span().through(m_plain[std::max(m_at, m_first + 1) - 1].span());
    }

    [[noreturn]] void fail(const std::string& message) const { throw InputError(span(), message); }

    [[noreturn]] void failUnclosed() const {
        const Token& open = m_tokens[m_open.back()];
        throw InputError(open.span, fmt::format("This '{}' is never closed.", open.text));
    }

    void emit(TokenKind kind, std::string text, double value = 0) {
        m_tokens.push_back({kind, std::move(text), value, span(), std::exchange(m_space, false),
                            std::exchange(m_newLine, false), std::exchange(m_apart, false),
                            std::exchange(m_gap, false)});
    }

    void takeDigits(std::string& text) {
        while (isDigit(at(m_at)))
            text += static_cast<char>(at(m_at++));
    }

    void readNumber() {
        std::string text;
        takeDigits(text);
        if (skip(".")) takeDigits(text += '.');
        const std::size_t sign = at(m_at + 1) == '+' || at(m_at + 1) == '-' ? 1 : 0;
        if ((at(m_at) == 'e' || at(m_at) == 'E') && isDigit(at(m_at + 1 + sign))) {
            for (std::size_t k = 0; k <= sign; ++k)
                text += static_cast<char>(at(m_at++));
            takeDigits(text);
        }
        double value = 0;
        if (std::from_chars(std::to_address(text.begin()), std::to_address(text.end()), value).ec !=
            std::errc{})
            fail(fmt::format("The number {} is outside the range of double precision.",
                             text.substr(0, 30)));
        emit(TokenKind::Number, std::move(text), value);
    }

    /// "s.t.", "s. t." and "s.t" become the name "s.t.".
    bool readSubjectTo() {
        const auto is = [this](std::size_t place, char letter) {
            return (at(place) | 0x20U) == static_cast<char32_t>(letter);
        };
        if (!is(m_at, 's') || at(m_at + 1) != '.') return false;
        const std::size_t t = m_at + (at(m_at + 2) == ' ' ? 3 : 2);
        if (!is(t, 't') || isNameLetter(at(t + 1))) return false;
        m_at = t + 1;
        skip(".");
        if (!m_open.empty())
            fail("'s.t.' cannot stand inside brackets. Is one before it never closed?");
        emit(TokenKind::Name, "s.t.");
        return true;
    }

    void readName() {
        if (readSubjectTo()) return;
        if (at(m_at) == '_' && isDigit(at(m_at + 1)) && !m_apart &&
            (m_tokens.back().endsOperand() || m_tokens.back().is(TokenKind::Bar)))
            fail("A subscript needs a name before it. Write a norm out, and a number without '_'.");
        std::string name;
        for (char32_t character = at(m_at);; character = at(++m_at)) {
            if (character == '_' && at(m_at + 1) == '{') break;
            const bool plainIndex = character == '_' && isDigit(at(m_at + 1)) && !name.empty() &&
                                    !isDigit(at(m_at - 1)) && name.back() != '_';
            if (subscriptOf(character) != 0)
                name += subscriptOf(character);
            else if (!isNameLetter(character) && !isDigit(character))
                break;
            else if (!plainIndex)
                appendCharacter(name, character);
        }
        if (name.empty()) fail("A subscript needs a name before it.");
        const std::string lower = lowerCase(name);
        const bool isObjective = lower == "min" || lower == "max" || lower.starts_with("minimi") ||
                                 lower.starts_with("maximi");
        if (isObjective)
            skipOptimisationVariables();
        else if (skip("_{"))
            appendIndices(name, '}');
        else if (lower != "in" && findFunction(name) == nullptr && skip("["))
            do
                appendIndices(name, ']');
            while (isIndexNext() && skip("["));

        const TokenKind kind = lower == "complements" ? TokenKind::Complements : TokenKind::Name;
        emit(kind, withoutIndexMarks(name));
    }

    /// The second bracket in x[1][2] is an index, and that in x[1][y + 1] a factor.
    [[nodiscard]] bool isIndexNext() const {
        std::size_t end = m_at + 1;
        while (isDigit(at(end)) || at(end) == ' ' || at(end) == ',')
            ++end;
        return at(m_at) == '[' && end > m_at + 1 && at(end) == ']';
    }

    /// The subscript in \min_{x, y} says nothing that the expressions do not.
    void skipOptimisationVariables() {
        const std::size_t mark = m_at + (at(m_at) == wordBreak ? 1 : 0);
        if (at(mark) != '_') return;
        m_at = mark + 1;
        int depth = 0;
        do {
            const char32_t character = at(m_at);
            if (character == '<' || character == '>' || character == '=' || character == 0)
                fail(conditionUnderObjective);
            if (character == '{') ++depth;
            if (character == '}') --depth;
            if (character == wordBreak && depth == 0) ++m_at;
            ++m_at;
        } while (depth > 0);
        m_at = std::min(m_at, m_plain.size());
        const std::size_t begin = m_plain[mark].begin;
        if (restrictsVariables(m_text.substr(begin, span().end - begin)))
            fail(conditionUnderObjective);
    }

    void appendIndices(std::string& name, char32_t closing) {
        const std::string base = name;
        bool separate = true;
        for (; at(m_at) != closing; ++m_at) {
            const char32_t character = at(m_at);
            if (isBlank(character) || character == wordBreak) continue;
            if (character == ',') {
                separate = true;
                continue;
            }
            if (!isDigit(character) && (closing == ']' || !isNameLetter(character)))
                fail(fmt::format(
                    "An index must be a whole number, as in {0}[1]. To multiply, write {0}*(...).",
                    base));
            if (closing == ']' && !separate && !isDigit(at(m_at - 1)))
                fail(fmt::format("Put a comma between two indices, as in {}[1, 2].", base));
            if (std::exchange(separate, false) && !name.empty() &&
                (!isDigit(character) || isDigit(static_cast<unsigned char>(name.back()))))
                name += '_';
            appendCharacter(name, character);
        }
        ++m_at;
    }

    void readSymbol() {
        if (skip("!=") || skip("<>"))
            fail("'Not equal' cannot be a constraint: it leaves a set that is not closed. Solve "
                 "once with <= and once with >=.");
        const auto* symbol = std::ranges::find_if(
            symbols, [this](const Symbol& candidate) { return skip(candidate.spelling); });
        if (symbol == symbols.end()) failOnCharacter();
        emit(symbol->kind, std::string(symbol->spelling));
        if (symbol->kind == TokenKind::Open) {
            m_open.push_back(m_tokens.size() - 1);
            if (m_open.size() > limits::nesting) fail(limits::bracketsTooDeep);
        } else if (symbol->kind == TokenKind::Close) {
            if (m_open.empty()) fail(fmt::format("This '{}' closes nothing.", symbol->spelling));
            const Token& open = m_tokens[m_open.back()];
            if (std::string_view("([{").find(open.text) !=
                std::string_view(")]}").find(symbol->spelling))
                fail(fmt::format("This '{}' does not match the '{}' in line {}, column {}.",
                                 symbol->spelling, open.text, open.span.line, open.span.column));
            m_open.pop_back();
        } else if (!m_open.empty() &&
                   (m_tokens.back().isRelation() || symbol->kind == TokenKind::Semicolon)) {
            if (m_tokens[m_open.back()].span.line != span().line ||
                m_text.substr(span().end, m_text.find('\n', span().end) - span().end)
                        .find_first_of(")]}") == std::string_view::npos)
                failUnclosed();
            fail(fmt::format("'{}' cannot stand inside brackets.", symbol->spelling));
        }
    }

    [[noreturn]] void failOnCharacter() const {
        const char32_t character = at(m_at);
        const auto code = static_cast<std::uint32_t>(character);
        if (character < ' ' || character == 0x7F || character == 0xFFFD)
            fail(fmt::format("The character U+{:04X} is not text. Is this a problem file?", code));
        std::string shown;
        appendCharacter(shown, character);
        if (character == '%')
            fail("'%' has no meaning here. Comments start with #, and 5 per cent is 0.05.");
        if (character == '.')
            fail("A '.' belongs only in a number. Write sin(x), not np.sin(x), and write out every "
                 "term of a sum.");
        fail(character < 0x80
                 ? fmt::format("'{}' has no meaning in a problem.", shown)
                 : fmt::format("'{}' (U+{:04X}) has no meaning in a problem.", shown, code));
    }

    std::string_view m_text;
    std::vector<PlainCharacter> m_plain;
    std::size_t m_at = 0;
    std::size_t m_first = 0; // of the token being read
    bool m_space = false;
    bool m_newLine = true;
    bool m_apart = true;
    bool m_gap = false;
    std::vector<Token> m_tokens;
    std::vector<std::size_t> m_open;
};

} // namespace

std::vector<Token> tokenise(std::string_view text) {
    return Lexer(text).run();
}

} // namespace kktlab::parser
