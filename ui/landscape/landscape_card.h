#pragma once

#include "ui/landscape/landscape.h"
#include "ui/session/refresher.h"
#include "ui/widgets/card.h"

class QComboBox;
class QMenu;
class QSlider;

namespace kktlab::ui {

/// The landscape with its controls: the title, the axes, the layers, zoom, and the μ slider.
class LandscapeCard final : public Card {
public:
    explicit LandscapeCard(Workbench& bench);

    [[nodiscard]] Landscape& landscape() { return *m_landscape; }
    [[nodiscard]] QAction* layerAction(Layer layer) const {
        return m_layerActions[static_cast<std::size_t>(layer)];
    }
    /// The layers and the zoom, for the menu bar.
    void addActionsTo(QMenu& menu);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void addLayerActions(QMenu& menu);
    void addBarrierSlider();
    void chooseAxis(bool across, int variable);
    void refresh();

    Workbench& m_bench;
    Landscape* m_landscape;
    QLabel* m_title;
    std::array<QComboBox*, 2> m_axes;
    QToolButton* m_layers;
    std::vector<QAction*> m_layerActions;
    QList<QAction*> m_zoomActions;
    /// They give way to the title in a narrow card; the menus still have them.
    QList<QToolButton*> m_spareButtons;
    QWidget* m_barrierRow;
    QSlider* m_barrier;
    QLabel* m_barrierValue;
    Refresher m_refresher;
};

} // namespace kktlab::ui
