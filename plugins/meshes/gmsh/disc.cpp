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

constexpr double thinnestSkin = 1e-4; ///< Of the radius. It takes about a million cells.

/// The job is for a disc of radius 1, where Gmsh's tolerances suit any real size.
class Disc final : public MeshSource {
public:
    Disc(const Options& options, const Context& context)
        : options_(options), radius_(options["radius"].number()), arcs_(arcsOnCircle(options["electrodes"], radius_)),
          inclusions_(readInclusions(context.inclusions, 2)), fineness_(context.simulation ? simulationCellFactor : 1),
          size_(fineness_ * options["size"].numberOr(defaultSize * radius_) / radius_) {
        checkCellCount(options["size"], 7.3 / (size_ * size_));
        if (options["edge_size"].numberOr(radius_) < 1e-6 * radius_) {
            throw options["edge_size"].error("must be at least a millionth of the radius.");
        }
    }

    Mesh mesh(const MeshRequest& request) const override {
        const double surfaceSize = fineness_ * request.skinDepth / radius_ / 2;
        if (request.skinDepth < thinnestSkin * radius_) {
            throw options_.error(fmt::format("cannot resolve a skin depth of {:.3g} m, less than {:g} of the radius. "
                                             "Lower the highest frequency.",
                                             request.skinDepth, thinnestSkin));
        }
        Json job{{"job", "disc"},
                 {"size", size_},
                 {"growth", options_["growth"].number()},
                 {"rim_size", std::min({rimFactor * size_, 0.2, surfaceSize})},
                 {"edges", Json::array()},
                 {"outlines", Json::array()}};
        for (const RimArc& arc : arcs_) {
            const double size =
                fineness_ * options_["edge_size"].numberOr(sideAtEdges(arc, arcs_, edgeFactor, pointFactor) * radius_) /
                radius_;
            for (const double end : arc.ends()) job["edges"].push_back({{"angle", end}, {"size", size}});
        }
        for (const Inclusion& inclusion : inclusions_)
            job["outlines"].push_back(outlineOf(inclusion.shape, surfaceSize));
        return finish(runJob(job, options_));
    }

private:
    // With these, second-order elements give transfer resistances to about 0.1%.
    static constexpr double defaultSize = 0.08; ///< Of the radius.
    static constexpr double rimFactor = 0.5;    ///< Of the size: chords cut the rim short.
    static constexpr double edgeFactor = 0.01;  ///< Of an electrode's width: the current is singular at its edges.
    static constexpr double pointFactor = 0.1;  ///< Of the gap between point electrodes.

    Json outlineOf(const Shape& shape, double surfaceSize) const {
        Json outline = bodyOf(shape, radius_, 2);
        if (outline.contains("radius")) {
            const double radius = outline["radius"];
            outline["size"] = std::min(std::min(0.7 * size_, 0.4) * std::min(radius, 1.0), surfaceSize);
            return outline;
        }
        outline["size"] = std::min(size_ * std::min(breadthOf(outline), 0.7), surfaceSize);
        return outline;
    }

    Mesh finish(Mesh mesh) const {
        mesh.nodes *= radius_;
        makeOneDomain(mesh);
        nameFaces(mesh, [&](const Face& face) -> std::string {
            if (face.second >= 0) return "";
            const Point middle = faceCorners(mesh, face).rowwise().mean();
            const auto arc = std::ranges::find_if(
                arcs_, [&](const RimArc& own) { return own.covers(std::atan2(middle[1], middle[0])); });
            return arc == arcs_.end() ? "rim" : electrodeName(arc - arcs_.begin());
        });
        for (std::ptrdiff_t i = 0; i < std::ssize(arcs_); ++i) {
            const Eigen::Vector2d direction(std::cos(arcs_[i].centre), std::sin(arcs_[i].centre));
            if (arcs_[i].span == 0) nameNode(mesh, electrodeName(i), radius_ * direction);
        }
        return mesh;
    }

    Options options_;
    double radius_;
    std::vector<RimArc> arcs_;
    std::vector<Inclusion> inclusions_;
    double fineness_;
    double size_;
};

} // namespace

void declareDisc(Registrar& registrar) {
    registrar.add<MeshSource, Disc>(
        "disc", "A disc, with the region \"domain\", graded towards the edges of the electrodes on its rim.",
        {option::number("radius", "m", "Of the disc.").positive(),
         option::object("electrodes", "Arcs or points of the rim.", circleOptions()).optional(),
         option::number("size", "m", "The largest cells' side; by default, 0.08 of the radius.").positive().optional(),
         option::number("edge_size", "m",
                        "That at an electrode's edges; by default, 0.01 of its width, or 0.1 of a point's spacing.")
             .positive()
             .optional(),
         option::number("growth", "", "How much the side grows with the distance from an edge.")
             .between(0.05, 2)
             .byDefault(0.5)});
}

} // namespace lenz::meshing
