#pragma once

#include "ui/landscape/viewport.h"

#include <stop_token>

namespace kktlab::ui {

/// The first two variables; of more than two, those that have a view come first, then those in the
/// objective.
Axes firstAxes(const parser::Model& model);

/// What a first view is chosen from, copied out of a study so that a worker can use it.
struct FramingInput {
    FramingInput(const Study& study, const Axes& shown);

    std::shared_ptr<const solver::Problem> problem;
    Axes axes;
    Vector base; ///< the slice that is searched for the feasible set
    /// The start and the places where runs ended well.
    std::vector<QPointF> landmarks;
    std::vector<QPointF> iterates;
    std::optional<parser::Interval> across;
    std::optional<parser::Interval> up;
};

/// A region with the feasible set, the start and the solution. Iterates join it unless they are
/// wild.
Region frame(const FramingInput& input, const std::stop_token& stop);

/// The region widened to the shape of the pixels, with equal units on both axes if `square`.
Region fitted(const Region& region, QSizeF pixels, bool square);

/// Whether a region's sides are alike enough to share one unit, so that circles look round.
bool suitsEqualUnits(const Region& region, const FramingInput& input);

/// A view with the shape of `whole` that closes in as a run nears its end.
Region followingRegion(const solver::Trace& trace, double position, const Axes& axes,
                       const Region& whole);

} // namespace kktlab::ui
