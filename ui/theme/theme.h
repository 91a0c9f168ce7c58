#pragma once

#include <QColor>
#include <QFont>

class QPainter;

namespace kktlab::ui {

/// Every colour, font and line width of the program.
struct Theme {
    bool dark = false;
    double textScale = 1;
    /// Lines thicken faster than text grows, for a projector.
    double lineScale = 1;

    bool operator==(const Theme&) const = default;

    [[nodiscard]] QColor window() const { return pick(0xF3F4F6, 0x14171C); }
    [[nodiscard]] QColor card() const { return pick(0xFFFFFF, 0x1E222A); }
    [[nodiscard]] QColor border() const { return pick(0xD9DDE3, 0x363C48); }
    [[nodiscard]] QColor grid() const { return pick(0xECEEF1, 0x2B303A); }
    [[nodiscard]] QColor text() const { return pick(0x1C2128, 0xE8EBF0); }
    [[nodiscard]] QColor muted() const { return pick(0x59636E, 0xA5AEBB); }
    [[nodiscard]] QColor faint() const { return pick(0x939BA5, 0x717A88); }
    [[nodiscard]] QColor accent() const { return pick(0x0072B2, 0x56B4E9); }
    [[nodiscard]] QColor good() const { return pick(0x007A58, 0x4ED1A5); }
    [[nodiscard]] QColor warning() const { return pick(0x9A6200, 0xF0B849); }
    [[nodiscard]] QColor bad() const { return pick(0xC62828, 0xFF8078); }
    [[nodiscard]] QColor centralPath() const { return pick(0x6A3D9A, 0xD5B3FF); }
    [[nodiscard]] QColor exteriorPath() const { return pick(0x8C510A, 0xE3B778); }
    [[nodiscard]] QColor furtherBasins() const { return pick(0xB5CC18, 0xD4E157); }
    [[nodiscard]] QColor star() const { return pick(0xFFD426, 0xFFD426); }

    /// After Okabe and Ito's palette, which colour-blind viewers can tell apart.
    [[nodiscard]] QColor runColour(int style) const;
    /// For constraints and other series, in an order that keeps clear of the first runs' colours.
    [[nodiscard]] QColor seriesColour(int index) const;
    /// The landscape at a height from 0, the best in view, to 1.
    [[nodiscard]] QColor terrain(double height, bool feasible) const;

    [[nodiscard]] QFont font(double size = 1, QFont::Weight weight = QFont::Normal) const;
    [[nodiscard]] QFont monoFont(double size = 1) const;
    /// A distance that grows with the text.
    [[nodiscard]] int px(double size) const { return qRound(size * textScale); }
    [[nodiscard]] double line(double width) const { return width * lineScale; }
    [[nodiscard]] bool isProjected() const { return lineScale > 1; }

private:
    [[nodiscard]] QColor pick(QRgb light, QRgb inDark) const {
        return QColor::fromRgb(dark ? inDark : light);
    }
};

inline constexpr int runStyles = 8;

QColor withAlpha(QColor colour, double alpha);
QColor blend(const QColor& from, const QColor& to, double share);

/// Draws a run's marker shape with the painter's pen and brush.
void drawMarker(QPainter& painter, int style, QPointF centre, double radius);

/// Sets the application's palette, font and style sheet.
void applyTheme(const Theme& theme);

} // namespace kktlab::ui
