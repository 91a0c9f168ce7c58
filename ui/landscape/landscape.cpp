#include "ui/landscape/landscape.h"

#include <QGridLayout>
#include <QPainter>

namespace kktlab::ui {

Landscape::Landscape(Workbench& bench, QWidget* parent)
    : QWidget(parent), m_bench(bench), m_camera(bench), m_grid(new QGridLayout(this)) {
    m_grid->setContentsMargins({});
    m_grid->setSpacing(0);
    connect(&bench.session, &Session::changed, this, &Landscape::arrange);
    connect(&bench.display, &Display::layersChanged, this, &Landscape::arrange);
    arrange();
}

void Landscape::arrange() {
    const Study* study = m_bench.study();
    if (study == nullptr && !m_views.empty()) return;
    const std::size_t count =
        study != nullptr && m_bench.display.shows(Layer::SideBySide) ? study->runs.size() : 1;
    if (count == m_views.size()) return;
    // A view that goes in the middle of a drag cannot end it.
    m_bench.endGesture();
    m_views.clear();
    const int columns = count <= 2 || count == 4 ? 2 : 3;
    for (int k = 0; k < static_cast<int>(count); ++k) {
        m_views.push_back(std::make_unique<LandscapeView>(
            m_bench, m_camera, count > 1 ? std::optional<std::size_t>(k) : std::nullopt, this));
        m_grid->addWidget(m_views.back().get(), k / columns, k % columns);
    }
    setFocusProxy(m_views.front().get());
}

void Landscape::setExportRatio(double ratio) {
    for (const std::unique_ptr<LandscapeView>& view : m_views)
        view->setExportRatio(ratio);
}

void Landscape::paintPicture(QPainter& painter) {
    painter.fillRect(rect(), m_bench.theme().card());
    for (const std::unique_ptr<LandscapeView>& view : m_views) {
        std::optional<Scene> scene = view->scene();
        if (!scene) continue;
        scene->highlight = {};
        scene->showsHint = false;
        painter.save();
        painter.translate(view->pos());
        paintScene(painter, *scene, Rendering::Vectors);
        painter.restore();
    }
}

} // namespace kktlab::ui
