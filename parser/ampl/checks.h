#pragma once

#include "parser/ampl/commands.h"

namespace kktlab::parser::ampl {

/// A note for each way in which the data breaks what the model declares: a subscript outside its
/// set, a restriction such as ">= 0" or "within", or a check statement. The model must be built.
std::vector<Diagnostic> checkData(Entities& entities, Evaluator& evaluator,
                                  const std::vector<Command>& checks);

} // namespace kktlab::parser::ampl
