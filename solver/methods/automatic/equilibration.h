#pragma once

#include "solver/reformulations/scaling.h"

namespace kktlab::solver::automatic {

/// Scales that measure each variable in its own size, and bring every gradient at x to about 1.
/// `sizes` are those of the first variables; any others take theirs from x.
Scales equilibrating(const Problem& model, const Vector& x, const Vector& sizes);

} // namespace kktlab::solver::automatic
