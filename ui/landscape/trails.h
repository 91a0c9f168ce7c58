#pragma once

#include "ui/landscape/canvas.h"

namespace kktlab::ui {

/// The steps of a run that have been `taken`, or those still to come. Adds its markers to `busy`.
void drawTrail(Canvas& canvas, const RunState& run, bool taken, std::vector<QPointF>& busy);
void drawStart(Canvas& canvas);
/// Where each run is now, and the highlighted iterate.
void drawMarkers(Canvas& canvas);
/// A star on each minimum that a run reached, and a ring on the least infeasible point.
void drawFindings(Canvas& canvas);

} // namespace kktlab::ui
