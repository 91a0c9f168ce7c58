#include "parser/notation/plain_text.h"

#include "parser/graph/operation.h"
#include "parser/notation/characters.h"
#include "parser/text/encoding.h"
#include "parser/text/words.h"

#include <fmt/core.h>

#include <algorithm>

namespace kktlab::parser {
namespace {

class Flattener {
public:
    explicit Flattener(std::string_view text) : m_text(text) {}

    std::vector<PlainCharacter> run() {
        while (m_offset < m_text.size()) {
            if (m_column == 1 && readTitle()) continue;
            m_origin = {m_offset, m_offset, m_line, m_column};
            translate(plainCharacter(advance()));
        }
        return std::move(m_plain);
    }

private:
    /// What to do when a LaTeX group ends.
    enum class Group : std::uint8_t { Bracket, Invisible, Numerator, Denominator };

    char32_t advance() {
        const char32_t character = nextCharacter(m_text, m_offset);
        ++m_column;
        if (character == '\n') {
            ++m_line;
            m_column = 1;
        }
        m_origin.end = m_offset;
        return character;
    }

    [[nodiscard]] char32_t peek() const {
        std::size_t offset = m_offset;
        return offset < m_text.size() ? nextCharacter(m_text, offset) : 0;
    }

    void emit(char32_t value) {
        m_plain.push_back({value, m_origin.line, m_origin.column,
                           static_cast<std::uint32_t>(m_origin.begin),
                           static_cast<std::uint32_t>(m_origin.end)});
    }

    void emit(std::string_view plain) {
        const bool isWord = plain.size() > 2 && plain.front() == ' ';
        for (std::size_t offset = 0; offset < plain.size();) {
            const char32_t character = nextCharacter(plain, offset);
            emit(isWord && character == ' ' ? wordBreak : character);
        }
    }

    [[noreturn]] void fail(const std::string& message) const {
        throw InputError(m_origin, message);
    }

    /// A title is the user's own text, so nothing in it is translated.
    bool readTitle() {
        const std::size_t word = std::min(m_text.find_first_not_of(" \t", m_offset), m_text.size());
        if (lowerCase(m_text.substr(word, 5)) != "title") return false;
        const std::size_t lineEnd = std::min(m_text.find_first_of("#\n", word), m_text.size());
        const std::size_t begin = std::min(m_text.find_first_not_of(" \t:", word + 5), lineEnd);
        std::string_view title = m_text.substr(begin, lineEnd - begin);
        // A variable may be called so too.
        const bool isFormula = m_text.find(m_text.substr(word, 5)) < word &&
                               title.find_first_of("+-*/^<>=") == 0 &&
                               title.find_first_of("<>=") != std::string_view::npos;
        if ((begin == word + 5 && !title.empty()) || isFormula) return false;
        title = title.substr(0, title.find_last_not_of(" \t\r") + 1);
        m_origin = {begin, begin + title.size(), m_line, static_cast<int>(word - m_offset) + 1};
        emit(titleMark);
        while (m_offset < lineEnd)
            advance();
        return true;
    }

    void translate(char32_t character) {
        if (character == '#') {
            while (m_offset < m_text.size() && peek() != '\n')
                advance();
        } else if (character == '\\') {
            readCommand();
        } else if (character == '{') {
            m_groups.push_back(Group::Bracket);
            emit(character);
        } else if (character == '}' && !m_groups.empty()) {
            closeGroup();
        } else if (const char raised = superscriptOf(character)) {
            emit("^(");
            emit(static_cast<char32_t>(raised));
            while (superscriptOf(peek()) != 0)
                emit(static_cast<char32_t>(superscriptOf(advance())));
            emit(")");
        } else if (const std::optional<std::string_view> plain = spelledOut(character)) {
            if (plain->front() == '(' && !m_plain.empty() && isDigit(m_plain.back().value))
                fail("A fraction after a number could be added to it or multiply it. Write + or * "
                     "between them.");
            emit(*plain);
        } else if (character != 0) {
            emit(character);
        }
    }

    void skipSpaces() {
        while (peek() == ' ' || peek() == '\t')
            advance();
    }

    void openGroup(Group group, std::string_view command) {
        skipSpaces();
        if (peek() != '{') fail(fmt::format("\\{} needs its argument in braces here.", command));
        advance();
        m_groups.push_back(group);
    }

    void closeGroup() {
        const Group group = m_groups.back();
        m_groups.pop_back();
        if (group == Group::Bracket) emit("}");
        if (group == Group::Denominator) emit("))");
        if (group == Group::Invisible && peek() != '}' && peek() != '_') emit(wordBreak);
        if (group != Group::Numerator) return;
        openGroup(Group::Denominator, "frac");
        emit(")/(");
    }

    void skipArgument() {
        skipSpaces();
        int depth = 0;
        do {
            if (m_offset == m_text.size()) return;
            const char32_t character = advance();
            if (character == '{') ++depth;
            if (character == '}') --depth;
        } while (depth > 0);
    }

    void readCommand() {
        std::string command;
        while (isAsciiLetter(peek()))
            command += static_cast<char>(advance());
        if (command.empty() && m_offset < m_text.size() && peek() != '\n')
            appendCharacter(command, advance());
        const bool inSubscript =
            !m_plain.empty() && (m_plain.back().value == '_' || m_plain.back().value == '{');

        if (command.empty()) {
            while (peek() == '\n')
                advance(); // a script's line continuation
            emit(" ");
        } else if (command == "\\") {
            emit("\n");
        } else if (isOneOf(command, {"frac", "dfrac", "tfrac"})) {
            openGroup(Group::Numerator, command);
            emit("((");
        } else if (isOneOf(command, {"text", "textrm", "textbf", "textit", "mbox", "mathrm",
                                     "mathit", "mathbf", "operatorname"})) {
            if (peek() == '*') advance();
            openGroup(Group::Invisible, command);
            if (!inSubscript) emit(wordBreak);
        } else if (isOneOf(command, {"begin", "end", "label", "tag", "underset"})) {
            const bool hasColumns =
                m_text.substr(m_offset).starts_with("{array}") && command == "begin";
            skipArgument();
            if (hasColumns) skipArgument();
            if (command == "underset") openGroup(Group::Invisible, command);
        } else if (findFunction(command) != nullptr) {
            if (command == "sqrt" && peek() == '[')
                fail("Write a higher root as a power, such as x^(1/3).");
            emit(" " + command + " ");
        } else if (const std::optional<std::string_view> plain = latexSpelledOut(command)) {
            const bool isLetter =
                !plain->empty() && static_cast<unsigned char>(plain->front()) >= 0x80;
            if (isLetter && !inSubscript) emit(wordBreak);
            emit(*plain);
        } else {
            fail(fmt::format(
                "The LaTeX command \\{} is not known here. Write it out in plain text.", command));
        }
    }

    std::string_view m_text;
    std::size_t m_offset = 0;
    int m_line = 1;
    int m_column = 1;
    Span m_origin;
    std::vector<Group> m_groups;
    std::vector<PlainCharacter> m_plain;
};

} // namespace

std::vector<PlainCharacter> plainText(std::string_view text) {
    return Flattener(text).run();
}

} // namespace kktlab::parser
