#include "ui/panels/panel_kinds.h"

#include "ui/editor/read_as.h"
#include "ui/panels/derivatives_panel.h"
#include "ui/panels/options_panel.h"
#include "ui/panels/result_panel.h"
#include "ui/panels/step_panel.h"
#include "ui/panels/table_panel.h"

namespace kktlab::ui {
namespace {

template <class Panel>
std::unique_ptr<QWidget> makePanel(Workbench& bench) {
    return std::make_unique<Panel>(bench);
}

constexpr auto panels = std::to_array<PanelKind>({
    {"steps", "Iterations", "Every step of this run", Home::Tables, makePanel<StepsPanel>},
    {"kkt", "KKT", "The optimality conditions at this step", Home::Tables, makePanel<KktPanel>},
    {"matrix", "Matrix", "The linear system of this step", Home::Tables, makePanel<MatrixPanel>},
    {"derivatives", "Derivatives", "The symbolic derivatives, checked against differences",
     Home::Tables, makePanel<DerivativesPanel>},
    {"compare", "Compare", "All the runs in one table", Home::Tables, makePanel<ComparePanel>},
    {"step", "Step", "Why this step was taken", Home::Step, makePanel<StepPanel>},
    {"options", "Options", "This run's options and safeguards", Home::Step,
     makePanel<OptionsPanel>},
    {"result", "Result", "", Home::Result, makePanel<ResultPanel>},
    {"read-as", "Read as", "The problem as it was understood", Home::Source, makePanel<ReadAs>},
});

} // namespace

std::span<const PanelKind> panelKinds() {
    return panels;
}

const PanelKind* findPanel(std::string_view name) {
    const auto* found = std::ranges::find(panels, name, &PanelKind::name);
    return found == panels.end() ? nullptr : found;
}

} // namespace kktlab::ui
