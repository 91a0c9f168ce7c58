#pragma once

#include "parser/model.h"
#include "parser/text/limits.h"

namespace kktlab::parser::ampl {

/// Reads a model and then its data. Throws `InputError` and `GraphTooLarge`.
Model readAmpl(std::string_view model, std::string_view data,
               std::size_t mostOperations = limits::operations);

} // namespace kktlab::parser::ampl
