#pragma once

#include "parser/notation/outline.h"

namespace kktlab::parser {

// The lists and intervals that several statements have. Both readers throw `InputError`.

/// Whether the token is the word "in", in any letter case.
bool isIn(const Token& token);

/// Splits at commas, none of which may look like a decimal comma.
std::vector<Tokens> listItems(Tokens tokens);

/// Reads "[low, high]", which follows `word`.
IntervalTokens intervalOf(Tokens tokens, const Token& word);

} // namespace kktlab::parser
