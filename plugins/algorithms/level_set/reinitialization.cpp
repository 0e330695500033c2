#include "reinitialization.hpp"

#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/parallel.hpp>

#include <Eigen/Geometry>

#include <algorithm>

namespace lenz::level_set {
namespace {

using Eigen::Vector3d;

Vector3d inSpace(const Point& point) { return {point[0], point[1], point.size() == 3 ? point[2] : 0}; }

/// A facet, prepared for many distances. A segment repeats its last corner.
class Patch {
public:
    explicit Patch(const Corners& corners)
        : corners_{inSpace(corners.col(0)), inSpace(corners.col(1)), inSpace(corners.col(corners.cols() - 1))},
          normal_((corners_[1] - corners_[0]).cross(corners_[2] - corners_[0]).normalized()),
          reach_(std::max((corners_[1] - corners_[0]).norm(), (corners_[2] - corners_[0]).norm())) {}

    /// The distance from a point, if that is less than `limit`.
    double distanceWithin(const Vector3d& point, double limit) const {
        if ((point - corners_[0]).squaredNorm() >= (limit + reach_) * (limit + reach_)) return limit;
        bool above = true;
        for (int i = 0; i < 3; ++i) {
            const Vector3d offset = point - corners_.at(i);
            const Vector3d side = corners_.at((i + 1) % 3) - corners_.at(i);
            const double along = alongSegment(side, offset);
            limit = std::min(limit, (offset - along * side).norm());
            above = above && side.cross(offset).dot(normal_) > 0;
        }
        return above ? std::min(limit, std::abs((point - corners_[0]).dot(normal_))) : limit;
    }

private:
    std::array<Vector3d, 3> corners_;
    Vector3d normal_;
    double reach_;
};

} // namespace

Vector reinitialized(const Domain& domain, const Vector& levels) {
    constexpr double slack = 1.5;
    std::vector<Patch> patches;
    std::vector<bool> cut(levels.size());
    for (const Facet& facet : zeroLevel(domain.simplices, levels)) {
        patches.emplace_back(facet.corners);
        for (const int node : domain.simplices.corners.col(facet.simplex)) cut[node] = true;
    }
    Vector result(levels.size());
    parallelFor(levels.size(), [&](Index node) {
        const Vector3d point = inSpace(domain.simplices.nodes.col(node));
        double distance = domain.extent + 4 * domain.spacings[node];
        for (const Patch& patch : patches) distance = patch.distanceWithin(point, distance);
        if (cut[node]) distance = std::clamp(std::abs(levels[node]), distance / slack, distance * slack);
        result[node] = (levels[node] < 0 ? -1 : 1) * std::max(distance, 1e-9 * domain.spacings[node]);
    });
    return result;
}

} // namespace lenz::level_set
