#include "ui/theme/theme.h"

#include <QPainter>

#include <array>
#include <numbers>

namespace kktlab::ui {
namespace {

constexpr double basePixels = 13;

} // namespace

QColor Theme::runColour(int style) const {
    constexpr std::array<QRgb, runStyles> light{0x0072B2, 0xD55E00, 0x00805E, 0xB8508C,
                                                0xA87400, 0x3D9BD1, 0x5E4FA2, 0x3C434D};
    constexpr std::array<QRgb, runStyles> bright{0x56B4E9, 0xFF9147, 0x3DD6A5, 0xF09BCB,
                                                 0xF0C849, 0xA8DDFB, 0xB3A6F5, 0xD3D8E0};
    return pick(light.at(style % runStyles), bright.at(style % runStyles));
}

QColor Theme::seriesColour(int index) const {
    constexpr std::array order{2, 3, 4, 6, 5, 7, 1, 0};
    return runColour(order.at(index % runStyles));
}

QColor Theme::terrain(double height, bool feasible) const {
    const QColor low = pick(0xF7FBB4, 0x6E8F3C);
    const QColor middle = pick(0xB5E2AC, 0x2F7560);
    const QColor high = pick(0x62BDBE, 0x1D5270);
    const QColor colour =
        height < 0.5 ? blend(low, middle, 2 * height) : blend(middle, high, 2 * height - 1);
    return feasible ? colour : blend(colour, pick(0xF1F2F4, 0x171A20), dark ? 0.84 : 0.8);
}

QFont Theme::font(double size, QFont::Weight weight) const {
    QFont font;
    font.setFamilies({"Inter", "Segoe UI", "Helvetica Neue", "DejaVu Sans"});
    font.setPixelSize(px(basePixels * size));
    font.setWeight(weight);
    // Inter would draw the x of "2x2" as a multiplication sign.
    font.setStyleStrategy(QFont::PreferNoShaping);
    return font;
}

QFont Theme::monoFont(double size) const {
    QFont font;
    font.setFamilies({"DejaVu Sans Mono", "Menlo", "Consolas"});
    font.setStyleHint(QFont::Monospace);
    font.setPixelSize(px(basePixels * size));
    return font;
}

QColor withAlpha(QColor colour, double alpha) {
    colour.setAlphaF(static_cast<float>(alpha));
    return colour;
}

QColor blend(const QColor& from, const QColor& to, double share) {
    const auto mix = [share](int a, int b) { return qRound(a + share * (b - a)); };
    return {mix(from.red(), to.red()), mix(from.green(), to.green()), mix(from.blue(), to.blue())};
}

void drawMarker(QPainter& painter, int style, QPointF centre, double radius) {
    struct Shape {
        int corners;
        double turn; // of the first corner, from straight up
        double reach;
        double notch = 1; // of every other corner
    };
    constexpr std::array<Shape, runStyles> shapes{{{0, 0, 1},
                                                   {4, 0.125, 1.25},
                                                   {3, 0, 1.4},
                                                   {4, 0, 1.3},
                                                   {3, 0.5, 1.4},
                                                   {5, 0, 1.15},
                                                   {8, 0.125, 1.55, 0.5},
                                                   {6, 0, 1.1}}};
    const Shape& shape = shapes.at(style % runStyles);
    if (shape.corners == 0) {
        painter.drawEllipse(centre, radius, radius);
        return;
    }
    QPolygonF outline;
    for (int k = 0; k < shape.corners; ++k) {
        const double angle =
            2 * std::numbers::pi * (shape.turn + static_cast<double>(k) / shape.corners);
        outline << centre + radius * shape.reach * (k % 2 == 1 ? shape.notch : 1) *
                                QPointF(std::sin(angle), -std::cos(angle));
    }
    painter.drawPolygon(outline);
}

} // namespace kktlab::ui
