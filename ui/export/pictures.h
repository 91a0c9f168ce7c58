#pragma once

#include "ui/session/workbench.h"

#include <QImage>

namespace kktlab::ui {

/// The names of the charts and panels that `makeView` can build.
QStringList standaloneViewNames();

/// A chart or a panel of its own, laid out but not on the screen. Null if there is none of that
/// name.
std::unique_ptr<QWidget> makeView(Workbench& bench, const QString& name, QSize size);

/// The view as it is now, with `ratio` pixels for each of its own.
QImage imageOf(QWidget& view, double ratio);

/// The bytes of a file in the format "png", "svg" or "pdf". `ratio` is for PNG.
QByteArray pictureOf(QWidget& view, const QString& format, const QString& title, double ratio);

/// Resizes a panel until none of it is scrolled away, up to 4,000 pixels each way.
void fitToContents(QWidget& panel, const Workbench& bench);

} // namespace kktlab::ui
