#pragma once

#include "ui/landscape/canvas.h"

// What stands around the picture and explains it.
namespace kktlab::ui {

/// Ticks, their labels and the variables' names. Deep in a zoom, ticks are offsets from one value.
void drawAxes(QPainter& painter, const Scene& scene);

/// Draws the canvas's legend where it hides the fewest of `busy`, and its notes at the
/// top.
void drawLegendAndNotes(Canvas& canvas, const std::vector<QPointF>& busy);

} // namespace kktlab::ui
