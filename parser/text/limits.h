#pragma once

#include <cstddef>

namespace kktlab::parser::limits {

inline constexpr std::size_t textBytes = std::size_t{4} << 20U;
inline constexpr std::size_t variables = 300;
inline constexpr std::size_t constraints = 2000;
inline constexpr std::size_t expressionCharacters = 20000;
inline constexpr std::size_t nesting = 500;
inline constexpr std::size_t graphNodes = 2000000;

/// Of reading an AMPL model.
inline constexpr std::size_t operations = 20000000;

inline constexpr const char* textTooLong = "The text is longer than the limit of 4 MiB.";
inline constexpr const char* tooManyVariables = "There are more than the limit of 300 variables.";
inline constexpr const char* tooManyConstraints =
    "There are more than the limit of 2,000 constraints.";
inline constexpr const char* bracketsTooDeep =
    "The brackets are nested deeper than the limit of 500 levels.";

} // namespace kktlab::parser::limits
