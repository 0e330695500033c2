#include "terrain.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/dense.hpp>
#include <lenz/sdk/survey.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::meshing {
namespace {

/// Of points that lie above one another, the highest counts.
Terrain terrainThrough(const Matrix& all) {
    const Index up = all.rows() - 1;
    std::map<std::vector<double>, Index> tops;
    for (Index i = 0; i < all.cols(); ++i) {
        Index& top = tops.emplace(std::vector(all.col(i).begin(), all.col(i).begin() + up), i).first->second;
        if (all(up, i) > all(up, top)) top = i;
    }
    const Index count = std::ssize(tops);
    Terrain terrain{Matrix(all.rows(), count), Vector::Zero(count), all.row(up).maxCoeff()};
    Index next = 0;
    for (const auto& [plan, top] : tops) terrain.points.col(next++) = all.col(top);
    if (terrain.level()) return terrain;

    // The weights sum to zero.
    const Matrix plan = terrain.points.topRows(up);
    Matrix system = Matrix::Ones(count + 1, count + 1);
    system(count, count) = 0;
    for (Index j = 0; j < count; ++j) system.col(j).head(count) = (plan.colwise() - plan.col(j)).colwise().norm();
    Vector heights = Vector::Zero(count + 1);
    heights.head(count) = terrain.points.row(up);
    const Vector solution = solveSquare(system, heights);
    terrain.weights = solution.head(count);
    terrain.offset = solution[count];
    return terrain;
}

Terrain levelTerrain(const Matrix& electrodes, double height) {
    Matrix point = electrodes.col(0);
    point.bottomRows(1).setConstant(height);
    return terrainThrough(point);
}

Terrain givenTerrain(const Options& surface, const Matrix& electrodes) {
    if (!surface.isList()) return levelTerrain(electrodes, surface.number());
    const std::vector<Options> items = surface.items();
    Matrix points(electrodes.rows(), std::ssize(items));
    for (Index i = 0; i < points.cols(); ++i) {
        const std::vector<double> point = items[i].numbers();
        if (std::ssize(point) != points.rows())
            throw items[i].error(points.rows() == 2 ? "must be [x, z], since the mesh is a section."
                                                    : "must be [x, y, z].");
        points.col(i) = Vector::Map(point.data(), points.rows());
    }
    return terrainThrough(points);
}

} // namespace

double Terrain::heightAt(const Vector& position) const {
    const Index up = points.rows() - 1;
    const double height = offset + (points.topRows(up).colwise() - position.head(up)).colwise().norm().dot(weights);
    return std::clamp(height, lowest(), highest());
}

Terrain terrainOf(const Options& surface, const Matrix& electrodes) {
    if (surface.given()) return givenTerrain(surface, electrodes);
    const Index up = electrodes.rows() - 1;
    const std::vector<bool> buried = inBoreholes(electrodes);
    std::vector<Index> exposed;
    for (Index i = 0; i < electrodes.cols(); ++i) {
        if (!buried[i]) exposed.push_back(i);
    }
    if (exposed.empty()) {
        const double top = electrodes.row(up).maxCoeff();
        if (top <= 0) logInfo("the electrodes are in boreholes, under a level surface at z = 0.");
        if (top > 0) {
            logWarning(fmt::format("the electrodes are in boreholes, and the surface is taken to be level with the "
                                   "highest, at z = {} m. Set mesh.surface if it is not.",
                                   top));
        }
        return levelTerrain(electrodes, std::max(top, 0.0));
    }
    Terrain terrain = terrainThrough(electrodes(Eigen::all, exposed));
    if (std::ssize(exposed) == electrodes.cols()) return terrain;

    // The head of a borehole may be on the surface too.
    const Vector spacing = spacings(electrodes);
    for (Index i = 0; i < electrodes.cols(); ++i) {
        const auto covers = [&](const auto& other) {
            return other[up] > electrodes(up, i) && (other - electrodes.col(i)).head(up).norm() < spacing[i];
        };
        if (buried[i] && std::ranges::none_of(electrodes.colwise(), covers) &&
            electrodes(up, i) > terrain.heightAt(electrodes.col(i)) - spacing[i] / 4) {
            exposed.push_back(i);
        }
    }
    logInfo(fmt::format("{} electrodes are on the surface, and {} in boreholes.", exposed.size(),
                        electrodes.cols() - std::ssize(exposed)));
    return terrainThrough(electrodes(Eigen::all, exposed));
}

} // namespace lenz::meshing
