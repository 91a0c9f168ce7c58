#include "parser/ampl/scanner.h"

#include "parser/notation/characters.h"
#include "parser/text/encoding.h"
#include "parser/text/limits.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <utility>

namespace kktlab::parser::ampl {
namespace {

constexpr std::string_view digits = "0123456789";

/// The length of the unsigned number that the text begins with, or 0.
std::size_t numberLength(std::string_view text) {
    const auto afterDigits = [text](std::size_t from) {
        return std::min(text.find_first_not_of(digits, from), text.size());
    };
    std::size_t end = afterDigits(0);
    if (text.substr(end).starts_with('.') && !text.substr(end).starts_with(".."))
        end = afterDigits(end + 1);
    if (text.substr(0, end).find_first_of(digits) == std::string_view::npos) return 0;
    if (end + 1 >= text.size() ||
        std::string_view("eEdD").find(text[end]) == std::string_view::npos)
        return end;
    const std::size_t exponent = end + (text[end + 1] == '+' || text[end + 1] == '-' ? 2 : 1);
    return afterDigits(exponent) > exponent ? afterDigits(exponent) : end;
}

double numberValue(std::string text) {
    std::ranges::replace_if(text, [](char c) { return c == 'd' || c == 'D'; }, 'e');
    double value = 0;
    if (std::from_chars(std::to_address(text.begin()), std::to_address(text.end()), value).ec ==
        std::errc{})
        return value;
    return text.find('-') != std::string::npos ? 0 : std::numeric_limits<double>::infinity();
}

std::size_t wordLength(std::string_view text, std::string_view extra) {
    std::size_t end = 0;
    for (std::size_t next = 0; next < text.size(); end = next) {
        const char32_t character = nextCharacter(text, next);
        if (!isNameLetter(character) && !isDigit(character) &&
            (character >= 0x80 ||
             extra.find(static_cast<char>(character)) == std::string_view::npos))
            break;
    }
    return end;
}

std::size_t symbolLength(std::string_view text) {
    constexpr std::array<std::string_view, 12> pairs{":=", "<=", ">=", "==", "!=", "<>",
                                                     "..", "**", "&&", "||", "<<", ">>"};
    if (std::ranges::count(pairs, text.substr(0, 2)) > 0) return 2;
    std::size_t length = 0;
    nextCharacter(text, length);
    return length;
}

} // namespace

void Scanner::useDataRules(bool on) {
    if (std::exchange(m_next, std::nullopt)) m_at = m_beforeNext;
    m_dataRules = on;
}

const Lexeme& Scanner::peek() {
    if (!m_next) {
        m_beforeNext = m_at;
        m_next = scan();
    }
    return *m_next;
}

Lexeme Scanner::peekSecond() {
    peek();
    const Position saved = m_at;
    Lexeme second = scan();
    m_at = saved;
    return second;
}

Lexeme Scanner::take() {
    Lexeme taken = peek();
    m_next.reset();
    return taken;
}

bool Scanner::accept(std::string_view spelling) {
    if (!peek().is(spelling)) return false;
    m_next.reset();
    return true;
}

void Scanner::expect(std::string_view spelling) {
    if (!accept(spelling)) failExpecting(fmt::format("'{}'", spelling));
}

Lexeme Scanner::expectWord() {
    if (peek().kind != Lexeme::Kind::Word) failExpecting("a name");
    return take();
}

void Scanner::failExpecting(std::string_view what) {
    const Lexeme& found = peek();
    found.place.fail(fmt::format("Expected {}, but found {}.", what,
                                 found.kind == Lexeme::Kind::End
                                     ? "the end of the file"
                                     : "'" + found.text.substr(0, 40) + "'"));
}

void Scanner::advance(std::size_t bytes) {
    for (const char byte : rest().substr(0, bytes)) {
        ++m_at.offset;
        if (static_cast<unsigned char>(byte) >> 6U != 2) ++m_at.column;
        if (byte == '\n') m_at = {m_at.offset, m_at.line + 1, 1};
    }
}

void Scanner::skipBlanks() {
    while (!rest().empty()) {
        std::size_t length = 0;
        const char32_t character = plainCharacter(nextCharacter(rest(), length));
        if (character == '#') {
            length = rest().find('\n');
        } else if (rest().starts_with("/*")) {
            length = rest().find("*/", 2);
            if (length == std::string_view::npos) here().fail("This comment is never closed.");
            length += 2;
        } else if (character != ' ' && character != '\n' && (character != ',' || !m_dataRules) &&
                   (character != 0 || length == 1)) {
            return;
        }
        advance(length);
    }
}

void Scanner::scanString(Lexeme& lexeme) {
    const char quote = rest()[0];
    lexeme.kind = Lexeme::Kind::String;
    while (true) {
        const std::size_t end = rest().find(quote, 1);
        if (end == std::string_view::npos) lexeme.place.fail("This quotation is never closed.");
        lexeme.text += rest().substr(1, end - 1);
        advance(end + 1);
        if (!rest().starts_with(quote)) return;
        lexeme.text += quote;
    }
}

Lexeme Scanner::scan() {
    skipBlanks();
    Lexeme lexeme{.place = here()};
    const std::string_view text = rest();
    if (text.empty()) return lexeme;
    if (text[0] == '"' || text[0] == '\'') {
        scanString(lexeme);
        return lexeme;
    }
    const std::size_t sign = m_dataRules && (text[0] == '+' || text[0] == '-') ? 1 : 0;
    const std::size_t number = numberLength(text.substr(sign));
    std::size_t length = text.starts_with("s.t.") ? 4 : wordLength(text, m_dataRules ? "+-." : "");
    const bool isInfinity =
        m_dataRules && lowerCase(text.substr(sign, length - sign)) == "infinity";
    lexeme.kind = Lexeme::Kind::Word;
    if (isInfinity || (number > 0 && (!m_dataRules || sign + number == length))) {
        lexeme.kind = Lexeme::Kind::Number;
        lexeme.value = (text[0] == '-' ? -1 : 1) *
                       (isInfinity ? std::numeric_limits<double>::infinity()
                                   : numberValue(std::string(text.substr(sign, number))));
        if (!isInfinity) length = sign + number;
    } else if (length == 0) {
        lexeme.kind = Lexeme::Kind::Symbol;
        length = m_dataRules && text[0] == '*' ? 1 : symbolLength(text);
    }
    if (lexeme.kind == Lexeme::Kind::Word && length > limits::stringBytes)
        lexeme.place.fail(limits::stringTooLong);
    lexeme.text = text.substr(0, length);
    advance(length);
    lexeme.place.span.end = m_at.offset;
    return lexeme;
}

} // namespace kktlab::parser::ampl
