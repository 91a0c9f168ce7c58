#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

class QWidget;

namespace kktlab::ui {

class Workbench;

/// The cards of the window, each of which shows one of its pages at a time.
enum class Home : std::uint8_t { Source, Result, Step, Tables };

struct PanelKind {
    std::string_view name; ///< in lessons and on the command line
    std::string_view title;
    std::string_view help;
    Home home;
    std::unique_ptr<QWidget> (*make)(Workbench&);
};

std::span<const PanelKind> panelKinds();
/// Null if there is none of that name.
const PanelKind* findPanel(std::string_view name);

} // namespace kktlab::ui
