#pragma once

#include "ui/session/study.h"

#include <QStringList>

namespace kktlab::ui {

/// The names, functions and keywords that may come next in a line that has got so far. `study` may
/// be null.
QStringList wordsAfter(const QString& line, const QString& text, const Study* study);

} // namespace kktlab::ui
