// The layers that explain one step.

#include "ui/landscape/layers.h"

#include "solver/ingredients/decompositions.h"
#include "solver/report/explanation.h"
#include "ui/theme/text.h"

#include <numbers>

namespace kktlab::ui {
namespace {

using Sample = LegendEntry::Sample;

/// The focused run's step, if it has a search direction.
std::optional<solver::Step> movingStep(const Scene& scene) {
    if (scene.focusedRun().trace.empty() || scene.step() == 0) return std::nullopt;
    solver::Step step = scene.focusedRun().trace.step(scene.step());
    return solver::maxNorm(step.direction) > 0 ? std::optional(std::move(step)) : std::nullopt;
}

} // namespace

void drawDirection(Canvas& canvas) {
    const Scene& scene = canvas.scene;
    const std::optional<solver::Step> step =
        scene.layers.has(Layer::Direction) ? movingStep(scene) : std::nullopt;
    if (!step) return;
    const Vector from = scene.focusedRun().trace.step(scene.step() - 1).x;
    const QColor colour = canvas.theme.runColour(scene.focusedRun().style);
    const QPointF tail = scene.pixelOf(from);
    const QPointF tip = scene.axes.isGraph()
                            ? tail + scene.viewport.toPixelStep(scene.axes.shadow(step->direction))
                            : scene.pixelOf(from + step->direction);
    canvas.drawArrow(tail, tip, colour, 1.6, Qt::DashLine);
    canvas.legend.push_back({"full step Δx", Sample::Dashes, colour});
    for (const solver::Trial& trial : step->trials) {
        const QPointF pixel = scene.pixelOf(from + trial.length * step->direction);
        if (trial.accepted || !canvas.isNear(pixel)) continue;
        const double arm = canvas.theme.line(4.5);
        canvas.setPen(canvas.theme.bad(), 2.2);
        canvas.painter.drawLine(pixel - QPointF(arm, arm), pixel + QPointF(arm, arm));
        canvas.painter.drawLine(pixel - QPointF(arm, -arm), pixel + QPointF(arm, -arm));
        canvas.reserve(pixel, arm);
        canvas.label("α = " + number(trial.length, 2), pixel,
                     {tail.y() - tip.y(), tip.x() - tail.x()}, canvas.theme.bad(), 9);
    }
}

QPolygonF ellipseOf(const solver::Matrix& matrix, double level, const solver::Matrix& toUser,
                    const Axes& axes) {
    // The shadow of an ellipsoid has the matching block of the inverse as its shape.
    const solver::Matrix onAxes = toUser(std::array{axes.across, axes.up}, Eigen::all);
    solver::Matrix shape(2, 2);
    for (const Index k : {0, 1}) {
        Vector column = onAxes.row(k);
        if (!solver::solvePositiveDefinite(matrix, 0, column)) return {};
        shape.col(k) = level * onAxes * column;
    }
    const solver::Spectrum spectrum = solver::spectrumOf(shape);
    const solver::Matrix semiAxes =
        spectrum.vectors * spectrum.values.cwiseMax(0.0).cwiseSqrt().asDiagonal();
    QPolygonF outline;
    constexpr int corners = 240;
    for (int k = 0; k <= corners; ++k) {
        const double angle = 2 * std::numbers::pi * k / corners;
        const Vector offset = semiAxes.col(0) * std::cos(angle) + semiAxes.col(1) * std::sin(angle);
        outline << QPointF(offset[0], offset[1]);
    }
    return outline;
}

void drawEllipses(Canvas& canvas) {
    const Scene& scene = canvas.scene;
    if (!scene.layers.has(Layer::Ellipse) || scene.axes.isGraph() || !scene.inspection ||
        !scene.inspection->system)
        return;
    const std::optional<solver::Step> step = movingStep(scene);
    if (!step) return;
    const solver::LinearSystem& system = *scene.inspection->system;
    const QPointF centre = scene.axes.place(scene.focusedRun().trace, scene.step() - 1) +
                           scene.axes.shadow(step->direction);
    const double side = std::min(scene.viewport.pixels.width(), scene.viewport.pixels.height());
    const auto offsetsOf = [&](const solver::Matrix& matrix) {
        QPolygonF offsets = ellipseOf(matrix, system.solution.dot(matrix * system.solution),
                                      system.toUser, scene.axes);
        for (QPointF& offset : offsets)
            offset = scene.viewport.toPixelStep(offset);
        return offsets;
    };
    const auto reachOf = [](const QPolygonF& offsets) {
        double reach = 0;
        for (const QPointF offset : offsets)
            reach = std::max(reach, std::hypot(offset.x(), offset.y()));
        return reach;
    };
    // A dot or an arc says nothing, so then only the shape is drawn, around the iterate.
    const double reach = reachOf(offsetsOf(system.matrix));
    const bool isToScale = reach > 0.12 * side && reach < 0.7 * side;
    const auto draw = [&](const solver::Matrix& matrix, LegendEntry entry) {
        QPolygonF outline = offsetsOf(matrix);
        const double scale = isToScale ? 1 : 0.2 * side / reachOf(outline);
        const QPointF middle = isToScale ? scene.viewport.toPixel(centre)
                                         : scene.pixelOf(scene.focusedRun(), scene.step());
        for (QPointF& point : outline)
            point = middle + scale * point;
        if (!isToScale && !outline.isEmpty()) entry.text += " (shape)";
        canvas.setPen(entry.colour, 1.8,
                      entry.sample == Sample::Dashes ? Qt::DashLine : Qt::SolidLine);
        canvas.drawLine(outline);
        canvas.legend.push_back(outline.isEmpty() ? LegendEntry{entry.text + ": indefinite"}
                                                  : entry);
    };
    draw(system.matrix, {system.exactMatrix ? "learnt matrix" : "Newton matrix", Sample::Line,
                         canvas.theme.runColour(scene.focusedRun().style)});
    if (system.exactMatrix)
        draw(*system.exactMatrix, {"exact matrix", Sample::Dashes, canvas.theme.text()});
}

void drawForces(Canvas& canvas) {
    const Scene& scene = canvas.scene;
    if (!scene.layers.has(Layer::Forces) || scene.focusedRun().trace.empty()) return;
    const solver::Problem& problem = *scene.study.problem;
    const std::vector<solver::Force> forces =
        solver::forcesAt(problem, scene.focusedRun().trace.step(scene.step()));
    const auto arrowOf = [&scene](const solver::Force& force) {
        return scene.viewport.toPixelStep(scene.axes.shadow(force.vector));
    };
    double longest = 0;
    for (const solver::Force& force : forces)
        longest = std::max(longest, QLineF({}, arrowOf(force)).length());
    const QPointF origin = scene.pixelOf(scene.focusedRun(), scene.step());
    const auto isNegligible = [](const solver::Force& force) {
        return solver::maxNorm(force.vector) < 1e-6;
    };
    if (!(longest > 0) || !canvas.isNear(origin) || std::ranges::all_of(forces, isNegligible))
        return;

    // As long as will stay in view, so that a weak force still shows beside a strong one.
    const QRectF& plot = scene.viewport.pixels;
    const double side = std::min(plot.width(), plot.height());
    double scale = 0.4 * side / longest;
    const auto leavesView = [&](const solver::Force& force) {
        return !plot.adjusted(8, 8, -8, -8).contains(origin + scale * arrowOf(force));
    };
    while (scale > 0.24 * side / longest && std::ranges::any_of(forces, leavesView))
        scale *= 0.97;
    QPointF sum;
    double pull = 0;
    for (const solver::Force& force : forces) {
        const QPointF arrow = scale * arrowOf(force);
        sum += arrow;
        if (force.row < 0) pull = QLineF({}, arrow).length();
        if (QLineF({}, arrow).length() < 5) continue;
        const QColor colour = force.row < 0
                                  ? canvas.theme.text()
                                  : canvas.theme.seriesColour(static_cast<int>(force.row));
        canvas.drawArrow(origin, origin + arrow, colour, 2.8);
        for (const double share : {0.35, 0.6, 0.85})
            canvas.reserve(origin + share * arrow, canvas.theme.line(4));
        const QString objective = problem.sign() > 0 ? "−∇f" : "∇f";
        canvas.label(force.row < 0 ? objective : "λ∇ " + qt(problem.row(force.row).label),
                     origin + arrow, arrow, colour);
    }
    if (pull > 0 && pull < 1) {
        // At a cusp the walls cancel each other, which would look like a balance.
        canvas.notes << QString("A wall pushes %1 times as hard as the objective.")
                            .arg(number(QString::number(scale * longest / pull, 'g', 2).toDouble(),
                                        5));
        if (QLineF({}, sum).length() < 5) return;
    }
    if (QLineF({}, sum).length() < 5) {
        // Too short to draw is not yet zero.
        canvas.notes << QString("The forces %1balance%2.")
                            .arg(QLineF({}, sum).length() < 1e-3 ? "" : "nearly ",
                                 scene.study.start.size() > 2 ? " in this plane" : "");
        return;
    }
    canvas.drawArrow(origin, origin + sum, canvas.theme.bad(), 2, Qt::DashLine);
    canvas.legend.push_back({"sum of the forces", Sample::Dashes, canvas.theme.bad()});
}

} // namespace kktlab::ui
