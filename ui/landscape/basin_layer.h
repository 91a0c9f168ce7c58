#pragma once

#include "ui/landscape/scene.h"

namespace kktlab::ui {

/// So many minima have colours of their own.
inline constexpr std::int32_t basinHues = 6;

/// Renumbers the minima so that the hues go to the best one and to those with the widest basins.
void putWidestBasinsFirst(solver::BasinMap& map);

/// The colour of a minimum, or of failure, for an effort from 0 to 1.
QColor basinColour(const Theme& theme, std::int32_t minimum, double effort);

struct BasinRequest {
    std::shared_ptr<const parser::SymbolicProblem> problem;
    solver::Derivatives derivatives;
    solver::RunSpec spec;
    Axes axes;
    std::vector<double> base;
    Region region;
    QSize cells;
    Theme theme;

    bool operator==(const BasinRequest&) const = default;
};

/// Keeps a basin map for the latest request, refining it in the background.
class BasinLayer {
public:
    BasinLayer(Activity& activity, std::function<void()> onProgress)
        : m_onProgress(std::move(onProgress)), m_lane(activity) {}

    /// The map so far. While only the region changes, the older map stands in.
    std::shared_ptr<const BasinPicture> pictureFor(const BasinRequest& request);
    void clear();

private:
    std::function<void()> m_onProgress;
    std::optional<BasinRequest> m_request;
    std::shared_ptr<const BasinPicture> m_picture;
    JobLane m_lane;
};

} // namespace kktlab::ui
