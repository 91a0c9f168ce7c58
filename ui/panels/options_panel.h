#pragma once

#include "ui/session/refresher.h"

#include <QScrollArea>

class QFormLayout;

namespace kktlab::ui {

/// A form for the focused run's options, made from its method's description.
class OptionsPanel final : public QScrollArea {
public:
    explicit OptionsPanel(Workbench& bench, QWidget* parent = nullptr);

private:
    void refresh();
    void rebuild(const solver::Method& method);
    void addField(const solver::Option& option);
    void addRunButtons();
    void setValue(const solver::Option& option, double value);

    Workbench& m_bench;
    QFormLayout* m_form = nullptr;
    const solver::Method* m_method = nullptr;
    std::size_t m_run = 0;
    /// Each shows the settings in one field.
    std::vector<std::function<void(const solver::Settings&)>> m_fields;
    Refresher m_refresher;
};

} // namespace kktlab::ui
