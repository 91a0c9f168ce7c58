#include "ui/landscape/trails.h"

namespace kktlab::ui {
namespace {

QPointF markerPlace(const Scene& scene, const RunState& run) {
    const Index before = run.clamped(static_cast<Index>(scene.position));
    const double share = scene.position - static_cast<double>(before);
    if (share == 0 || before == run.trace.size() - 1) return scene.pixelOf(run, before);
    return scene.pixelOf(run, before) +
           share * (scene.pixelOf(run, before + 1) - scene.pixelOf(run, before));
}

} // namespace

void drawTrail(Canvas& canvas, const RunState& run, bool taken, std::vector<QPointF>& busy) {
    const Scene& scene = canvas.scene;
    const Index current = run.clamped(static_cast<Index>(scene.position));
    const QColor colour = withAlpha(canvas.theme.runColour(run.style), taken ? 1 : 0.3);
    const double radius = canvas.theme.line(taken ? 4 : 3.2);
    QPolygonF points;
    QPolygonF line;
    if (!taken) line << markerPlace(scene, run);
    canvas.setPen(colour, taken ? 2.4 : 1.6);
    for (const Index k : stepsToDraw(run.trace.size(), current)) {
        if ((k <= current) != taken) continue;
        // A new start is no step, so no line leads to it.
        const solver::StepKind kind = run.trace.summary(k).kind;
        if (kind == solver::StepKind::Restart || kind == solver::StepKind::BestPoint)
            canvas.drawLine(std::exchange(line, {}));
        line << scene.pixelOf(run, k);
        if (canvas.isNear(line.last()) &&
            (points.isEmpty() || QLineF(points.last(), line.last()).length() > 1.5 * radius))
            points << line.last();
    }
    if (taken) line << markerPlace(scene, run);
    canvas.drawLine(line);
    canvas.setPen(taken ? canvas.theme.card() : QColor(Qt::transparent), 1);
    canvas.painter.setBrush(colour);
    for (const QPointF point : points) {
        drawMarker(canvas.painter, run.style, point, radius);
        canvas.reserve(point, radius);
        busy.insert(busy.end(), 4, point);
    }
}

void drawStart(Canvas& canvas) {
    const QPointF pixel = canvas.scene.viewport.toPixel(canvas.scene.start);
    if (!canvas.isNear(pixel)) return;
    canvas.setPen(canvas.theme.text(), 2.4);
    canvas.painter.setBrush(canvas.theme.card());
    canvas.painter.drawEllipse(pixel, canvas.theme.line(7.5), canvas.theme.line(7.5));
}

void drawMarkers(Canvas& canvas) {
    const Scene& scene = canvas.scene;
    const Theme& theme = canvas.theme;
    // Earlier runs get larger markers, so that all show when they meet.
    double radius = theme.line(6 + std::min(1.6 * static_cast<double>(scene.runs.size() - 1), 4.0));
    for (const std::size_t index : scene.runs) {
        const RunState& run = scene.study.runs[index];
        if (run.trace.empty() || scene.position == 0 || !canvas.isNear(markerPlace(scene, run)))
            continue;
        canvas.setPen(theme.card(), 1.6);
        canvas.painter.setBrush(theme.runColour(run.style));
        drawMarker(canvas.painter, run.style, markerPlace(scene, run), radius);
        radius = std::max(radius - theme.line(1.6), theme.line(5));
    }
    if (scene.highlight.step < 0 || std::ranges::count(scene.runs, scene.highlight.run) == 0)
        return;
    const RunState& run = scene.study.runs[scene.highlight.run];
    if (scene.highlight.step >= run.trace.size() ||
        !canvas.isNear(scene.pixelOf(run, scene.highlight.step)))
        return;
    canvas.setPen(theme.runColour(run.style), 2.4);
    canvas.painter.setBrush(withAlpha(theme.runColour(run.style), 0.2));
    canvas.painter.drawEllipse(scene.pixelOf(run, scene.highlight.step), theme.line(13),
                               theme.line(13));
}

void drawFindings(Canvas& canvas) {
    const Scene& scene = canvas.scene;
    std::vector<QPointF> drawn;
    for (const std::size_t index : scene.runs) {
        const std::optional<solver::Result>& result = scene.study.runs[index].result;
        if (!result) continue;
        const bool infeasible = result->verdict.finding == solver::Finding::Infeasible;
        if (!result->verdict.isMinimum() && !infeasible) continue;
        const QPointF pixel =
            scene.pixelOf(infeasible ? result->verdict.witness.value_or(result->x) : result->x);
        if (!canvas.isNear(pixel) || std::ranges::any_of(drawn, [&](QPointF other) {
                return QLineF(other, pixel).length() < 4;
            }))
            continue;
        drawn.push_back(pixel);
        canvas.reserve(pixel, canvas.theme.line(10));
        if (!infeasible) {
            canvas.drawStar(pixel, canvas.theme.line(9.5));
            continue;
        }
        canvas.setPen(canvas.theme.bad(), 2.4);
        canvas.painter.drawEllipse(pixel, canvas.theme.line(12), canvas.theme.line(12));
        canvas.label("least infeasible", pixel, {0, -1}, canvas.theme.bad(), 16);
    }
}

} // namespace kktlab::ui
