#pragma once

#include "parser/text/diagnostic.h"
#include "parser/text/words.h"

#include <cstdint>
#include <optional>
#include <string_view>

namespace kktlab::parser::ampl {

/// A place in the model or in its data.
struct Place {
    Span span;
    bool inData = false;

    [[noreturn]] void fail(const std::string& message) const {
        throw InputError(span, message, inData);
    }
    [[nodiscard]] Diagnostic note(std::string message) const {
        return {span, std::move(message), inData};
    }
};

struct Lexeme {
    enum class Kind : std::uint8_t { End, Word, Number, String, Symbol };

    Kind kind = Kind::End;
    std::string text{};
    double value = 0;
    Place place{};

    /// Whether it is this word or symbol.
    [[nodiscard]] bool is(std::string_view spelling) const {
        return (kind == Kind::Word || kind == Kind::Symbol) && text == spelling;
    }
    [[nodiscard]] bool isOneOf(std::initializer_list<std::string_view> spellings) const {
        return is(text) && parser::isOneOf(text, spellings);
    }
};

/// Reads AMPL's tokens on demand, because data statements have other rules than the model: there
/// "-1.5" is one number, "A-1" one word, and commas count for nothing.
class Scanner {
public:
    Scanner(std::string_view text, bool isDataFile) : m_text(text), m_isDataFile(isDataFile) {}

    void useDataRules(bool on);
    const Lexeme& peek();
    /// The one after the next.
    Lexeme peekSecond();
    Lexeme take();
    /// Takes the next one if it is this word or symbol.
    bool accept(std::string_view spelling);
    void expect(std::string_view spelling);
    Lexeme expectWord();
    [[noreturn]] void failExpecting(std::string_view what);

private:
    struct Position {
        std::size_t offset = 0;
        int line = 1;
        int column = 1;
    };

    Lexeme scan();
    void skipBlanks();
    void advance(std::size_t bytes);
    [[nodiscard]] std::string_view rest() const { return m_text.substr(m_at.offset); }
    [[nodiscard]] Place here() const {
        return {{m_at.offset, m_at.offset + 1, m_at.line, m_at.column}, m_isDataFile};
    }
    void scanString(Lexeme& lexeme);

    std::string_view m_text;
    bool m_isDataFile;
    bool m_dataRules = false;
    Position m_at;
    Position m_beforeNext;
    std::optional<Lexeme> m_next;
};

} // namespace kktlab::parser::ampl
