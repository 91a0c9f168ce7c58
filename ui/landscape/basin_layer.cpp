#include "ui/landscape/basin_layer.h"

#include <numeric>

namespace kktlab::ui {
namespace {

QImage imageOf(const solver::BasinMap& map, const Theme& theme) {
    std::vector<std::int32_t> steps;
    for (const solver::BasinMap::Cell& cell : map.cells)
        if (cell.minimum != solver::BasinMap::failed) steps.push_back(cell.steps);
    // The shades span the usual step counts, whatever the slowest few took.
    const auto quantile = [&steps](std::size_t percent) {
        if (steps.empty()) return 1.0;
        const auto place =
            steps.begin() + static_cast<std::ptrdiff_t>(steps.size() * percent / 100);
        std::nth_element(steps.begin(), place, steps.end());
        return std::max(1.0, static_cast<double>(*place));
    };
    const double fewest = quantile(1);
    const double most = std::max(quantile(98), fewest + 4);

    QImage image(map.columns, map.rows, QImage::Format_RGB32);
    std::map<std::pair<std::int32_t, std::int32_t>, QRgb> colours;
    auto cell = map.cells.begin();
    for (int row = 0; row < map.rows; ++row) {
        for (int column = 0; column < map.columns; ++column, ++cell) {
            const bool failed = cell->minimum == solver::BasinMap::failed;
            const auto [entry, isNew] = colours.try_emplace(
                {cell->minimum, failed ? static_cast<int>((row + column) % 5 == 0) : cell->steps});
            const double effort =
                failed ? entry->first.second
                       : std::clamp(std::log(cell->steps / fewest) / std::log(most / fewest), 0.0,
                                    1.0);
            if (isNew) entry->second = basinColour(theme, cell->minimum, effort).rgb();
            image.setPixel(column, row, entry->second);
        }
    }
    return image;
}

} // namespace

void putWidestBasinsFirst(solver::BasinMap& map) {
    if (std::ssize(map.minima) <= basinHues) return;
    std::vector<int> areas(map.minima.size(), 0);
    for (const solver::BasinMap::Cell& cell : map.cells)
        if (cell.minimum != solver::BasinMap::failed) ++areas[cell.minimum];
    std::vector<std::int32_t> order(map.minima.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order.begin() + 1, order.end(), {},
                      [&areas](std::int32_t k) { return std::pair(-areas[k], k); });
    std::sort(order.begin(), order.begin() + basinHues);

    std::vector<std::int32_t> places(order.size());
    std::vector<solver::BasinMap::Minimum> minima;
    for (const std::int32_t k : order) {
        places[k] = static_cast<std::int32_t>(minima.size());
        minima.push_back(std::move(map.minima[k]));
    }
    map.minima = std::move(minima);
    for (solver::BasinMap::Cell& cell : map.cells)
        if (cell.minimum != solver::BasinMap::failed) cell.minimum = places[cell.minimum];
}

QColor basinColour(const Theme& theme, std::int32_t minimum, double effort) {
    if (minimum == solver::BasinMap::failed)
        return blend(theme.card(), theme.muted(), 0.45 + 0.4 * effort);
    // Without the grey, which stands for failure.
    constexpr std::array<int, basinHues> hues{0, 1, 2, 3, 4, 6};
    const QColor hue =
        minimum < basinHues ? theme.seriesColour(hues.at(minimum)) : theme.furtherBasins();
    return theme.dark ? blend(theme.card(), hue, 0.62 - 0.45 * effort)
                      : blend(theme.card(), hue, 0.16 + 0.55 * effort);
}

std::shared_ptr<const BasinPicture> BasinLayer::pictureFor(const BasinRequest& request) {
    if (m_request == request) return m_picture;
    if (m_request && (m_request->axes != request.axes || m_request->spec != request.spec ||
                      m_request->base.size() != request.base.size()))
        m_picture.reset();
    m_request = request;
    m_lane.submit([this, request](const JobLane::Job& job) {
        const Region& region = request.region;
        const solver::BasinGrid grid{
            Eigen::Map<const Vector>(request.base.data(), std::ssize(request.base)),
            request.axes.across,
            request.axes.up,
            region.left,
            region.right,
            region.top,
            region.bottom,
            request.cells.width(),
            request.cells.height()};
        const auto publish = [&](solver::BasinMap map) {
            putWidestBasinsFirst(map);
            QImage image = imageOf(map, request.theme);
            job.post([this, picture = std::make_shared<const BasinPicture>(
                                BasinPicture{std::move(map), region, std::move(image)})] {
                m_picture = picture;
                m_onProgress();
            });
        };
        solver::mapBasins(*solver::withDerivatives(request.problem, request.derivatives),
                          request.spec, grid, std::max(1U, std::thread::hardware_concurrency()),
                          publish, job.stop);
    });
    return m_picture;
}

void BasinLayer::clear() {
    if (!m_request) return;
    m_lane.cancel();
    m_request.reset();
    m_picture.reset();
}

} // namespace kktlab::ui
