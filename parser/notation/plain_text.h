#pragma once

#include "parser/text/diagnostic.h"

#include <cstdint>
#include <string_view>
#include <vector>

namespace kktlab::parser {

/// One character of the plain notation, with the place in the user's text that it came from.
struct PlainCharacter {
    char32_t value;
    int line;
    int column;
    std::uint32_t begin;
    std::uint32_t end;

    [[nodiscard]] Span span() const { return {begin, end, line, column}; }
};

/// Stands for a whole title, whose span is the title's text.
inline constexpr char32_t titleMark = 0x110000;
/// Separates two names or numbers that have no space between them in the user's text.
inline constexpr char32_t wordBreak = 0x110001;
/// A space that may have been meant to separate two things.
inline constexpr char32_t wideGap = 0x110002;

/// The text without comments, and with typographic symbols and LaTeX spelled in plain characters.
std::vector<PlainCharacter> plainText(std::string_view text);

} // namespace kktlab::parser
