#pragma once

#include "ui/session/workbench.h"

namespace kktlab::ui {

/// Plays the timeline in a view and returns a looping GIF of it; nothing if that was cancelled, and
/// no bytes if memory ran out. `keepGoing` gets the frames done and their number. A long run is
/// sampled at 60 steps.
std::optional<QByteArray> animationOf(Workbench& bench, QWidget& view,
                                      const std::function<bool(int, int)>& keepGoing);

} // namespace kktlab::ui
