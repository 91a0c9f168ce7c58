#pragma once

#include "parser/notation/vocabulary.h"

namespace kktlab::parser {

/// A note for each thing in a valid text that its writer may well have meant otherwise.
std::vector<Diagnostic> doubtsAbout(Tokens tokens, const Outline& outline,
                                    const Vocabulary& vocabulary);

/// The part of those that is about the variables' names.
std::vector<Diagnostic> doubtsAboutNames(Tokens tokens, const Outline& outline,
                                         const Vocabulary& vocabulary);

} // namespace kktlab::parser
