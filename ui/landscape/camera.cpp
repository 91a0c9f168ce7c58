#include "ui/landscape/camera.h"

#include "ui/landscape/framing.h"

namespace kktlab::ui {

Camera::Camera(Workbench& bench) : m_bench(bench), m_lane(bench.activity) {
    connect(&bench.session, &Session::changed, this, &Camera::followStudy);
    connect(&bench, &Workbench::gestureEnded, this,
            [this] { m_gestureText = m_bench.document.text(); });
}

bool Camera::isReady() const {
    return m_bench.study() != nullptr && m_region &&
           m_variables == m_bench.study()->problem->structure().variables;
}

Region Camera::regionFor(QSizeF pixels) const {
    const Region whole = fitted(m_region.value_or(Region{}), pixels, m_square);
    const RunState* run = m_bench.timeline.focusedRun();
    if (!m_bench.display.shows(Layer::Follow) || run == nullptr) return whole;
    return followingRegion(run->trace, m_bench.timeline.position(), m_axes, whole);
}

void Camera::setAxes(const Axes& axes) {
    if (std::exchange(m_axes, axes) == axes) return;
    m_region.reset();
    fit();
    Q_EMIT changed();
}

void Camera::fit() {
    const Study* study = m_bench.study();
    if (study == nullptr) return;
    m_userMoved = false;
    m_framedEarly = study->isSolving();
    m_lane.submit([this, input = FramingInput(*study, m_axes)](const JobLane::Job& job) {
        const Region region = frame(input, job.stop);
        job.post([this, region, square = suitsEqualUnits(region, input)] {
            m_region = region;
            m_square = square;
            Q_EMIT changed();
        });
    });
}

void Camera::moveTo(const Region& region) {
    if (!region.isDrawable()) return;
    m_lane.cancel();
    m_region = region;
    m_userMoved = true;
    m_bench.display.setLayer(Layer::Follow, false);
    Q_EMIT changed();
}

void Camera::zoom(const Region& shown, QPointF fixed, double factor) {
    moveTo(Region::around(fixed + factor * (shown.centre() - fixed), factor * shown.width(),
                          factor * shown.height()));
}

void Camera::followStudy() {
    const Study* study = m_bench.study();
    if (study == nullptr) {
        m_lane.cancel();
        m_variables.clear();
        return;
    }
    std::vector<std::optional<parser::Interval>> views;
    for (const parser::ModelVariable& variable : study->model->variables)
        views.push_back(variable.view);
    const bool newViews = std::exchange(m_views, views) != views;
    const bool newProblem = std::exchange(m_problem, study->symbolic).lock() != study->symbolic;
    if (m_variables != study->problem->structure().variables) {
        m_variables = study->problem->structure().variables;
        m_axes = firstAxes(*study->model);
        m_region.reset();
        fit();
        Q_EMIT changed();
        return;
    }
    if (m_bench.isInGesture() || study->text == m_gestureText) return;
    if (!m_region) {
        if (newViews || newProblem) fit();
        return;
    }
    const bool startLost = !m_axes.isGraph() && !m_region->contains(m_axes.shadow(study->start));
    if (newViews ||
        (!m_userMoved && (newProblem || ((startLost || m_framedEarly) && !study->isSolving()))))
        fit();
}

} // namespace kktlab::ui
