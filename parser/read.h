#pragma once

#include "parser/compile/symbolic_problem.h"
#include "parser/text/limits.h"

#include <variant>

namespace kktlab::parser {

/// A text that has been read and compiled.
struct ReadProblem {
    std::shared_ptr<const Model> model;
    std::shared_ptr<const SymbolicProblem> problem;
};

using ReadResult = std::variant<ReadProblem, Diagnostic>;

/// Reads UTF-8 text in the notation; see `decodeText` for a file's bytes. Safe on any thread.
ReadResult readProblem(std::string_view text);

/// Reads an AMPL model, followed by its data, which may be empty.
ReadResult readAmplProblem(std::string_view model, std::string_view data,
                           std::size_t mostOperations = limits::operations);

/// Whether a line begins with AMPL's declaration "var".
bool looksLikeAmpl(std::string_view text);

} // namespace kktlab::parser
