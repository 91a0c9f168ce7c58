#include "ui/landscape/framing.h"

#include "ui/landscape/backdrop.h"

#include <numeric>

namespace kktlab::ui {
namespace {

Region regionAt(QPointF point) {
    return Region::around(point, 0, 0);
}

bool isTame(QPointF point) {
    return std::abs(point.x()) < 1e15 && std::abs(point.y()) < 1e15;
}

/// A side of no length borrows from the other side, or from the size of its coordinates.
Region withRoom(const Region& region) {
    const auto side = [](double own, double other, double middle) {
        const double scale = std::abs(middle);
        if (own > 1e-3 * scale && own > 1e-4 * other)
            return std::max(own, std::min(0.25 * other, std::max(scale, own)));
        return other > 1e-3 * scale ? std::clamp(other, 0.1 * scale, 10 * std::max(1.0, scale))
                                    : 2 * std::max(1.0, scale);
    };
    return Region::around(region.centre(),
                          side(region.width(), region.height(), region.centre().x()),
                          side(region.height(), region.width(), region.centre().y()));
}

/// The box around the feasible nodes of a search grid, and whether that box is clear of its rim.
std::optional<std::pair<Region, bool>>
feasibleBox(const FramingInput& input, const Region& searched, const std::stop_token& stop) {
    const solver::Problem& problem = *input.problem;
    const int side = problem.rowCount() > 100 ? 33 : 97;
    const QSize nodes(side, input.axes.isGraph() ? 1 : side);
    const solver::Matrix values =
        sampleRegion(problem, input.axes, solver::numbersOf(input.base), searched, nodes, stop);
    std::optional<Region> box;
    for (Index k = 0; k < values.rows(); ++k) {
        const Index column = k % side;
        const Index row = k / side;
        bool feasible = values.row(k).allFinite();
        for (Index i = 0; i < problem.rowCount() && feasible; ++i) {
            const auto crossesTo = [&](Index other) {
                return values(k, i + 1) * values(other, i + 1) <= 0;
            };
            if (boundsArea(problem.row(i))) feasible = values(k, i + 1) >= 0;
            if (problem.isEquality(i) && problem.variableCount() <= 2)
                feasible = (column > 0 && crossesTo(k - 1)) || (row > 0 && crossesTo(k - side));
        }
        if (!feasible) continue;
        const QPointF place(
            std::lerp(searched.left, searched.right, static_cast<double>(column) / (side - 1)),
            input.axes.isGraph()
                ? searched.centre().y()
                : std::lerp(searched.top, searched.bottom, static_cast<double>(row) / (side - 1)));
        if (!box) box = regionAt(place);
        box->include(place);
    }
    if (!box) return std::nullopt;
    const Region inner = searched.scaled(0.97);
    return std::pair(*box, inner.contains({box->left, box->bottom}) &&
                               inner.contains({box->right, box->top}));
}

/// For one variable: heights that show the graph, but not its poles.
void frameHeights(const FramingInput& input, Region& region, const std::stop_token& stop) {
    const solver::Matrix values =
        sampleRegion(*input.problem, input.axes, std::array{0.0}, region, {200, 1}, stop);
    std::vector<double> heights;
    for (Index k = 0; k < values.rows(); ++k)
        if (std::abs(values(k, 0)) < 1e90) heights.push_back(input.problem->sign() * values(k, 0));
    if (heights.empty()) return;
    std::ranges::sort(heights);
    const double low = heights[heights.size() / 8];
    const double high = heights[heights.size() * 7 / 8];
    region.bottom = std::max(heights.front(), low - (high - low));
    region.top = std::min(heights.back(), high + (high - low) / 2);
    for (const QPointF landmark : input.landmarks)
        region.include({region.left, landmark.y()});
    const double height = region.height() > 1e-9 * std::abs(region.top)
                              ? 1.25 * region.height()
                              : std::max(2.0, std::abs(region.top));
    region = Region::around(region.centre(), region.width(), height);
}

} // namespace

Axes firstAxes(const parser::Model& model) {
    std::vector<Index> order(model.variables.size());
    std::iota(order.begin(), order.end(), 0);
    std::vector<bool> inObjective(order.size(), false);
    for (const parser::NodeId id : model.graph.reachable({&model.objective, 1}))
        if (model.graph[id].op == parser::Op::Variable) inObjective[model.graph[id].a] = true;
    if (order.size() > 2)
        std::ranges::stable_sort(order, std::greater(), [&](Index j) {
            return std::pair<bool, bool>(model.variables[j].view.has_value(), inObjective[j]);
        });
    return {order[0], order.size() > 1 ? order[1] : -1};
}

FramingInput::FramingInput(const Study& study, const Axes& shown)
    : problem(study.symbolic), axes(shown), base(study.start) {
    if (const RunState* best = study.bestRun(); best != nullptr && best->result)
        base = best->result->x;
    const solver::Trace& first = study.runs.front().trace;
    const double startHeight = first.empty() ? 0 : first.summary(0).objective;
    landmarks.push_back(axes.place(study.start, std::isfinite(startHeight) ? startHeight : 0));
    for (const RunState& run : study.runs) {
        const bool endedWell = run.result &&
                               run.result->verdict.finding != solver::Finding::Unknown &&
                               run.result->verdict.finding != solver::Finding::Unbounded;
        if (endedWell) landmarks.push_back(axes.place(run.result->x, run.result->objective));
        for (Index k = 0; k < std::min<Index>(run.trace.size(), 200); ++k)
            iterates.push_back(axes.place(run.trace, k));
    }
    std::erase_if(landmarks, [](QPointF point) { return !isTame(point); });
    across = study.model->variables[axes.across].view;
    if (!axes.isGraph()) up = study.model->variables[axes.up].view;
}

Region frame(const FramingInput& input, const std::stop_token& stop) {
    const auto flat = [&input](QPointF point) {
        return input.axes.isGraph() ? QPointF(point.x(), 0) : point;
    };
    Region region = regionAt(input.landmarks.empty() ? QPointF() : flat(input.landmarks.front()));
    for (const QPointF landmark : input.landmarks)
        region.include(flat(landmark));
    const Region core = withRoom(region);

    bool enclosed = false;
    for (const double reach : {3.0, 9.0, 30.0}) {
        const double longer = std::max(core.width(), core.height());
        const Region searched = suitsEqualUnits(core, input)
                                    ? Region::around(core.centre(), reach * longer, reach * longer)
                                    : core.scaled(reach);
        const auto box = feasibleBox(input, searched, stop);
        if (!box || !box->second) continue;
        region.include({box->first.left, box->first.bottom});
        region.include({box->first.right, box->first.top});
        enclosed = true;
        break;
    }
    region = withRoom(region).scaled(enclosed ? 1 : 1.5);
    const Region tolerated = region.scaled(2);
    for (const QPointF iterate : input.iterates)
        if (tolerated.contains(flat(iterate))) region.include(flat(iterate));
    region = region.scaled(1.22);

    if (input.across)
        std::tie(region.left, region.right) = std::pair(input.across->low, input.across->high);
    if (input.up) std::tie(region.bottom, region.top) = std::pair(input.up->low, input.up->high);
    if (input.axes.isGraph()) frameHeights(input, region, stop);
    return region.isDrawable() ? region : Region{};
}

bool suitsEqualUnits(const Region& region, const FramingInput& input) {
    // A view that the user has written out is widened less readily.
    const double ratio = input.across && input.up ? 1.65 : 4.5;
    return !input.axes.isGraph() && region.width() < ratio * region.height() &&
           region.height() < ratio * region.width();
}

Region fitted(const Region& region, QSizeF pixels, bool square) {
    if (!square) return region;
    const double unit =
        std::max(region.width() / pixels.width(), region.height() / pixels.height());
    return Region::around(region.centre(), unit * pixels.width(), unit * pixels.height());
}

Region followingRegion(const solver::Trace& trace, double position, const Axes& axes,
                       const Region& whole) {
    const Index last = trace.size() - 1;
    const QPointF end = axes.place(trace, last);
    // The share of the whole view that holds the step into k, and the end.
    const auto shareAt = [&](Index k) {
        double reach = 0;
        for (Index j = std::min(k, last); j >= 0 && (j >= k - 1 || reach == 0) && j > k - 50; --j) {
            const QPointF offset = axes.place(trace, j) - end;
            reach = std::fmax(reach, std::fmax(std::abs(offset.x()) / whole.width(),
                                               std::abs(offset.y()) / whole.height()));
        }
        const double finest = std::max(1e-10 / std::min(whole.width(), whole.height()),
                                       1e-11 * std::max(std::abs(end.x()) / whole.width(),
                                                        std::abs(end.y()) / whole.height()));
        return std::clamp(2.7 * reach, std::min(finest, 1.0), 1e3);
    };
    const auto before = std::min(static_cast<Index>(position), last);
    const double share =
        std::exp(std::lerp(std::log(shareAt(before)), std::log(shareAt(std::min(before + 1, last))),
                           std::min(position - static_cast<double>(before), 1.0)));
    const Region region = Region::around(end, share * whole.width(), share * whole.height());
    return position > 0 && region.isDrawable() ? region : whole;
}

} // namespace kktlab::ui
