#pragma once

#include <QImage>
#include <QWidget>

namespace kktlab::ui {

inline constexpr const char* noMemoryForPicture = "There is not enough memory to draw the picture.";

/// The view as it is now, with `ratio` pixels for each of its own. Null if memory ran out.
QImage imageOf(QWidget& view, double ratio);

/// The bytes of a file in the format "png", "svg" or "pdf". `ratio` is for PNG. Empty if memory ran
/// out.
QByteArray pictureOf(QWidget& view, const QString& format, const QString& title, double ratio);

} // namespace kktlab::ui
