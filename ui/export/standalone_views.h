#pragma once

#include "ui/session/workbench.h"

namespace kktlab::ui {

/// The names of the charts and panels that `makeView` can build.
QStringList standaloneViewNames();

/// A chart or a panel of its own, laid out but not on the screen. Null if there is none of that
/// name.
std::unique_ptr<QWidget> makeView(Workbench& bench, const QString& name, QSize size);

/// Resizes a panel until none of it is scrolled away, up to 4,000 pixels each way.
void fitToContents(QWidget& panel, const Workbench& bench);

} // namespace kktlab::ui
