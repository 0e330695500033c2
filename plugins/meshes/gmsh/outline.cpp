#include "outline.hpp"

#include "job.hpp"
#include "naming.hpp"
#include "shapes.hpp"

#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/mesh_limit.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace lenz::meshing {

Outline::Outline(Matrix vertices) : vertices_(std::move(vertices)), angles_{0} {
    const Index count = vertices_.cols();
    vertices_.conservativeResize(2, count + 1);
    vertices_.col(count) = vertices_.col(0);
    for (Index i = 0; i < count; ++i)
        angles_.push_back(angles_.back() + (vertices_.col(i + 1) - vertices_.col(i)).norm());
    radius_ = angles_.back() / (2 * std::numbers::pi);
    for (double& angle : angles_) angle /= radius_;
}

Point Outline::at(double angle) const {
    angle -= angles_.back() * std::floor(angle / angles_.back());
    const auto side = std::upper_bound(angles_.begin() + 1, angles_.end() - 1, angle) - angles_.begin() - 1;
    const double along = (angle - angles_[side]) / (angles_[side + 1] - angles_[side]);
    return (1 - along) * vertices_.col(side) + along * vertices_.col(side + 1);
}

double Outline::angleNearest(const Point& point) const {
    double angle = 0;
    double least = std::numeric_limits<double>::infinity();
    for (Index i = 0; i + 1 < vertices_.cols(); ++i) {
        const Point side = vertices_.col(i + 1) - vertices_.col(i);
        const Point offset = point - vertices_.col(i);
        const double along = alongSegment(side, offset);
        if ((offset - along * side).norm() >= least) continue;
        least = (offset - along * side).norm();
        angle = std::lerp(angles_[i], angles_[i + 1], along);
    }
    return angle;
}

Mesh Outline::mesh(const std::vector<RimArc>& arcs, const Options& options, const std::string& edgeSize,
                   const MeshContext& context) const {
    const double fineness = context.simulation ? simulationCellFactor : 1;
    const double size = fineness * options["size"].numberOr(0.08 * radius_) / radius_;
    checkCellCount(options["size"], 7.3 / (size * size));
    const Point origin = vertices_.rowwise().mean();
    Json job{{"job", "outline"},
             {"growth", options["growth"].numberOr(0.5)},
             {"domain", {{"size", size}}},
             {"points", Json::array()},
             {"outlines", Json::array()}};
    std::vector<double> corners(angles_.begin(), angles_.end() - 1);
    for (const RimArc& arc : arcs) {
        const double side = options[edgeSize].numberOr(sideAtEdges(arc, arcs, 0.01, 0.1) * radius_) / radius_;
        if (side < 1e-6) throw options[edgeSize].error("must be at least a millionth of the body's size.");
        for (const double end : arc.ends()) {
            job["points"].push_back({{"at", listOf((at(end) - origin) / radius_)}, {"size", fineness * side}});
            const auto near = [&](double corner) { return RimArc{corner, 2e-6}.covers(end); };
            if (std::ranges::none_of(corners, near))
                corners.push_back(end - angles_.back() * std::floor(end / angles_.back()));
        }
    }
    std::ranges::sort(corners);
    for (const double corner : corners) job["domain"]["vertices"].push_back(listOf((at(corner) - origin) / radius_));
    for (const Inclusion& inclusion : readInclusions(context.inclusions, 2)) {
        Json outline = bodyOf(shifted(inclusion.shape, -origin), radius_, 4);
        outline["size"] = std::min(size, 0.07 * thicknessOf(outline));
        job["outlines"].push_back(outline);
    }

    Mesh mesh = runJob(job, options);
    mesh.nodes = (radius_ * mesh.nodes).colwise() + Vector(origin);
    makeOneDomain(mesh);
    nameFaces(mesh, [&](const Face& face) -> std::string {
        if (face.second >= 0) return "";
        const double angle = angleNearest(faceCorners(mesh, face).rowwise().mean());
        const auto arc = std::ranges::find_if(arcs, [&](const RimArc& own) { return own.covers(angle); });
        return arc == arcs.end() ? "rim" : electrodeName(arc - arcs.begin());
    });
    for (std::ptrdiff_t i = 0; i < std::ssize(arcs); ++i) {
        if (arcs[i].span == 0) nameNode(mesh, electrodeName(i), at(arcs[i].centre));
    }
    return mesh;
}

} // namespace lenz::meshing
