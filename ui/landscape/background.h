#pragma once

#include "ui/landscape/canvas.h"

namespace kktlab::ui {

/// The backdrop, or the basin map, with the highlighted constraint.
void drawBackground(Canvas& canvas, Rendering rendering);
/// Adds the notes that say what the background is, if it is not simply the objective.
void describeBackground(Canvas& canvas);
/// Names the constraints beside their curves, where there is room.
void labelCurves(Canvas& canvas);

/// Adds points along the edge of the feasible set, and the minima of a basin map.
void addOutline(const Scene& scene, std::vector<QPointF>& busy);

} // namespace kktlab::ui
