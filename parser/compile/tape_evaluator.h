#pragma once

#include "parser/compile/differentiated_form.h"
#include "parser/graph/tape.h"

namespace kktlab::parser {

/// The values, the slopes and the curvatures, each as one stage.
Tape compileTape(const DifferentiatedForm& form);

/// The tape must be the form's, and both must outlive the evaluator.
std::unique_ptr<solver::Evaluator> makeTapeEvaluator(const Tape& tape,
                                                     const DifferentiatedForm& form);

} // namespace kktlab::parser
