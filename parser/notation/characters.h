#pragma once

#include <optional>
#include <string_view>

// The many ways in which slides, PDFs and LaTeX spell the notation's few symbols.
namespace kktlab::parser {

/// The plain character that a typographic one stands for: '-' for any dash, 'x' for 𝑥, ' ' for any
/// space. Characters that print nothing give 0.
char32_t plainCharacter(char32_t character);

/// Latin and Greek letters, apart from π.
bool isNameLetter(char32_t character);

/// The digit or sign that a raised or lowered character shows, or 0.
char superscriptOf(char32_t character);
char subscriptOf(char32_t character);

/// The plain text for a symbol such as ≤ or ½, or nothing.
std::optional<std::string_view> spelledOut(char32_t character);

/// Whether the text under a min or max, as typed, says more than which the variables are.
bool restrictsVariables(std::string_view typed);
inline constexpr const char* conditionUnderObjective =
    "Write a condition under min or max as a constraint of its own.";

/// The plain text for a LaTeX command that takes no argument, or nothing.
std::optional<std::string_view> latexSpelledOut(std::string_view command);

} // namespace kktlab::parser
