#include "parser/notation/plain_text.h"

#include "parser/graph/operation.h"
#include "parser/notation/characters.h"
#include "parser/text/encoding.h"
#include "parser/text/limits.h"
#include "parser/text/words.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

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
        if (m_plain.size() == limits::textBytes)
            fail("With its symbols spelled out, the text is longer than the limit of 4 MiB.");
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

    std::size_t firstUseOf(std::string_view word) {
        const auto [entry, isNew] = m_firstUses.try_emplace(word);
        if (isNew) entry->second = m_text.find(word);
        return entry->second;
    }

    /// A title is the user's own text, so nothing in it is translated.
    bool readTitle() {
        const std::size_t word = std::min(m_text.find_first_not_of(" \t", m_offset), m_text.size());
        if (lowerCase(m_text.substr(word, 5)) != "title") return false;
        const std::size_t lineEnd = std::min(m_text.find_first_of("#\n", word), m_text.size());
        const std::size_t begin = std::min(m_text.find_first_not_of(" \t:", word + 5), lineEnd);
        std::string_view title = m_text.substr(begin, lineEnd - begin);
        // A variable may be called so too.
        const bool isFormula = firstUseOf(m_text.substr(word, 5)) < word &&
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
        } else if (character == '~' && peek() == '=' &&
                   !m_text.substr(m_offset).starts_with("=~")) {
            emit("!"); // MATLAB's spelling; in LaTeX's x~=~1 it is a space
        } else if (character == '&' || character == '$') {
            emit(wideGap);
        } else if (const std::optional<std::string_view> plain = spelledOut(character)) {
            if (plain->front() == '(') refuseMixedNumber();
            emit(*plain);
        } else if (character != 0) {
            emit(character);
        }
    }

    /// Call before a fraction of two numbers.
    void refuseMixedNumber() const {
        const auto isBlank = [](char32_t value) { return value == ' '; };
        const auto last = std::ranges::find_if_not(m_plain.rbegin(), m_plain.rend(), isBlank,
                                                   &PlainCharacter::value);
        const auto before =
            std::ranges::find_if_not(last, m_plain.rend(), isDigit, &PlainCharacter::value);
        if (before != last &&
            (before == m_plain.rend() || (!isNameLetter(before->value) && before->value != '^')))
            fail("A fraction after a number could be added to it or multiply it. Write + or * "
                 "between them.");
    }

    [[nodiscard]] bool areTwoNumbersNext() const {
        std::size_t end = m_offset;
        for (int group = 0; group < 2; ++group, ++end) {
            end = m_text.find_first_not_of("{ 0123456789", end);
            if (end == std::string_view::npos || m_text[end] != '}') return false;
        }
        return true;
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
            if (m_offset == m_text.size() || peek() == '\n')
                fail("This LaTeX command's argument is never closed on its line.");
            const char32_t character = advance();
            if (character == '{') ++depth;
            if (character == '}') --depth;
        } while (depth > 0);
    }

    /// The [2mm] after a line break, or the [t] after \begin{aligned}.
    void skipLayoutOption() {
        const std::string_view near = m_text.substr(m_offset, 12);
        const std::size_t end = near.find(']');
        if (!near.starts_with('[') || end == std::string_view::npos) return;
        const std::string_view unit =
            near.substr(0, end).substr(std::min(near.find_first_not_of("[-.0123456789 "), end));
        if (!isOneOf(unit, {"mm", "cm", "pt", "em", "ex", "in"}) &&
            !isOneOf(near.substr(0, 3), {"[t]", "[b]", "[c]"}))
            return;
        while (advance() != ']') {
        }
    }

    void skipEnvironmentHead() {
        skipSpaces();
        const std::size_t begin = m_offset;
        skipArgument();
        const std::string_view name = m_text.substr(begin, m_offset - begin);
        if (isOneOf(name, {"{pmatrix}", "{bmatrix}", "{vmatrix}", "{Vmatrix}"}))
            fail("Vectors and matrices are not known here. Write out each term.");
        skipLayoutOption();
        if (isOneOf(name, {"{array}", "{tabular}", "{alignat}", "{alignat*}", "{alignedat}"}))
            skipArgument();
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
            skipLayoutOption();
            emit("\n");
        } else if (command == "quad" || command == "qquad") {
            emit(wideGap);
        } else if (isOneOf(command, {"frac", "dfrac", "tfrac"})) {
            if (areTwoNumbersNext()) refuseMixedNumber();
            openGroup(Group::Numerator, command);
            emit("((");
        } else if (isOneOf(command, {"text", "textrm", "textbf", "textit", "mbox", "mathrm",
                                     "mathit", "mathbf", "mathbb", "operatorname"})) {
            if (peek() == '*') advance();
            openGroup(Group::Invisible, command);
            if (!inSubscript) emit(wordBreak);
        } else if (command == "underset") {
            const std::size_t begin = m_offset;
            skipArgument();
            if (restrictsVariables(m_text.substr(begin, m_offset - begin)))
                fail(conditionUnderObjective);
            openGroup(Group::Invisible, command);
        } else if (command == "begin") {
            skipEnvironmentHead();
        } else if (isOneOf(command, {"end", "label", "tag"})) {
            skipArgument();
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

    std::map<std::string_view, std::size_t> m_firstUses;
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
