#include "job.hpp"
#include "naming.hpp"
#include "rim.hpp"
#include "shapes.hpp"
#include "sources.hpp"

#include <lenz/sdk/mesh_limit.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace lenz::meshing {
namespace {

/// The job is for a radius of 1.
class Tank final : public MeshSource {
public:
    Tank(const Options& options, const Context& context)
        : options_(options), radius_(options["radius"].number()), height_(options["height"].number()),
          arcs_(arcsOnCircle(options["electrodes"], radius_)), inclusions_(readInclusions(context.inclusions, 3)),
          fineness_(context.simulation ? simulationCellFactor : 1),
          size_(fineness_ * options["size"].numberOr(defaultSize * radius_) / radius_) {
        checkCellCount(options["size"], 15 * height_ / radius_ / std::pow(size_, 3));
        if (options["edge_size"].numberOr(radius_) < 1e-4 * radius_)
            throw options["edge_size"].error("must be at least 0.0001 of the radius.");
        if (!arcs_.empty()) readRings(options["electrodes"]);
    }

    Mesh mesh(const MeshRequest& /*request*/) const override {
        Json job{{"job", "cylinder"},
                 {"height", height_ / radius_},
                 {"size", size_},
                 {"side_size", std::min(size_, fineness_ * roundEnough)},
                 {"growth", options_["growth"].number()},
                 {"electrodes", Json::array()},
                 {"solids", Json::array()}};
        for (const double ring : rings_) {
            for (const RimArc& arc : arcs_) {
                const double side = std::min(sideAtEdges(arc, arcs_, edgeFactor, pointFactor),
                                             arc.span > 0 ? edgeFactor * plateHeight_ / radius_ : 1);
                job["electrodes"].push_back(
                    {{"angle", arc.centre},
                     {"span", arc.span},
                     {"level", ring / radius_},
                     {"height", plateHeight_ / radius_},
                     {"size", fineness_ * options_["edge_size"].numberOr(side * radius_) / radius_}});
            }
        }
        for (const Inclusion& inclusion : inclusions_) {
            Json solid = bodyOf(inclusion.shape, radius_, 2 + height_ / radius_);
            solid["size"] = std::min(size_, 0.25 * thicknessOf(solid));
            job["solids"].push_back(solid);
        }
        return finish(runJob(job, options_));
    }

private:
    // With these, second-order elements give transfer resistances to about 0.5%.
    static constexpr double defaultSize = 0.25; ///< Of the radius.
    static constexpr double roundEnough = 0.2;  ///< Radians that a flat face may span.
    static constexpr double edgeFactor = 0.15;  ///< Of an electrode's shorter side.
    static constexpr double pointFactor = 0.15; ///< Of the gap between points.

    void readRings(const Options& electrodes) {
        const bool points = arcs_.front().span == 0;
        const Options height = electrodes["height"];
        if (points == height.given())
            throw height.error(points ? "is not for points, whose width is 0."
                                      : "is required for electrodes with a width.");
        plateHeight_ = height.numberOr(0);
        rings_ = electrodes["rings"].given() ? electrodes["rings"].numbers() : std::vector{height_ / 2};
        const Options place = electrodes[electrodes["rings"].given() ? "rings" : "height"];
        const double slack = 1e-9 * height_;
        for (std::size_t i = 0; i < rings_.size(); ++i) {
            if (std::abs(rings_[i] - height_ / 2) > (height_ - plateHeight_) / 2 + slack) {
                throw place.error(
                    fmt::format("ring {} reaches from z = {:.4g} to {:.4g} m, but the side from 0 to {:.4g} m.", i + 1,
                                rings_[i] - plateHeight_ / 2, rings_[i] + plateHeight_ / 2, height_));
            }
            for (std::size_t j = 0; j < i; ++j) {
                if (std::abs(rings_[i] - rings_[j]) <= plateHeight_ + slack)
                    throw place.error(fmt::format("the rings {} and {} overlap or touch.", j + 1, i + 1));
            }
        }
    }

    std::string boundaryAt(const Corners& face) const {
        const Point middle = face.rowwise().mean();
        if (face.row(2).maxCoeff() - face.row(2).minCoeff() < 1e-9 * height_)
            return middle[2] < height_ / 2 ? "bottom" : "top";
        const auto ring =
            std::ranges::find_if(rings_, [&](double z) { return std::abs(middle[2] - z) < plateHeight_ / 2; });
        const auto arc = std::ranges::find_if(
            arcs_, [&](const RimArc& own) { return own.covers(std::atan2(middle[1], middle[0])); });
        if (ring == rings_.end() || arc == arcs_.end()) return "side";
        return electrodeName((ring - rings_.begin()) * std::ssize(arcs_) + (arc - arcs_.begin()));
    }

    Mesh finish(Mesh mesh) const {
        mesh.nodes *= radius_;
        makeOneDomain(mesh);
        nameFaces(mesh, [&](const Face& face) { return face.second < 0 ? boundaryAt(faceCorners(mesh, face)) : ""; });
        for (std::ptrdiff_t i = 0; plateHeight_ == 0 && i < std::ssize(rings_) * std::ssize(arcs_); ++i) {
            const double angle = arcs_[i % arcs_.size()].centre;
            nameNode(mesh, electrodeName(i),
                     Eigen::Vector3d(radius_ * std::cos(angle), radius_ * std::sin(angle), rings_[i / arcs_.size()]));
        }
        for (const Inclusion& inclusion : inclusions_) keepVolume(mesh, inclusion.shape, mesh.inclusions);
        keepVolume(mesh, Cylinder{Eigen::Vector3d(0, 0, height_ / 2), radius_, height_}, mesh.regions);
        return mesh;
    }

    Options options_;
    double radius_;
    double height_;
    std::vector<RimArc> arcs_;
    std::vector<double> rings_;
    double plateHeight_ = 0;
    std::vector<Inclusion> inclusions_;
    double fineness_;
    double size_;
};

} // namespace

void declareCylinder(Registrar& registrar) {
    std::vector<Option> electrodes = circleOptions();
    electrodes.push_back(option::number("height", "m", "Of each electrode that has a width.").positive().optional());
    electrodes.push_back(
        option::number("rings", "m", "The z of each ring's centre; by default, one halfway up.").list().optional());
    registrar.add<MeshSource, Tank>(
        "cylinder", "A cylinder that stands on z = 0, with the region \"domain\" and rings of electrodes on its side.",
        {option::number("radius", "m", "Of the cylinder.").positive(),
         option::number("height", "m", "Of the cylinder.").positive(),
         option::object("electrodes", "Rectangles or points, numbered ring by ring.", electrodes).optional(),
         option::number("size", "m", "The largest cells' side; by default, 0.25 of the radius.").positive().optional(),
         option::number("edge_size", "m", "That at an electrode's edges; by default, 0.15 of its shorter side.")
             .positive()
             .optional(),
         option::number("growth", "", "How much the side grows with the distance from an edge.")
             .between(0.05, 2)
             .byDefault(0.7)});
}

} // namespace lenz::meshing
