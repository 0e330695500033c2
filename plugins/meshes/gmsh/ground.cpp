#include "job.hpp"
#include "naming.hpp"
#include "outline.hpp"
#include "shapes.hpp"
#include "site.hpp"
#include "sources.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/survey.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace lenz::meshing {
namespace {

class Ground final : public MeshSource {
public:
    Ground(const Options& options, const Context& context) : options_(options), context_(context) {}

    Mesh mesh(const MeshRequest& request) const override {
        if (request.sensors.size() == 0) {
            throw options_.error("needs the electrodes' positions: from a survey in data.file or model.protocol.file, "
                                 "from the \"positions\" or \"spacing\" of data.format, or from model.electrodes.");
        }
        const int dimension = options_["dimension"].given() ? options_["dimension"].integer() : 0;
        if (dimension != 3 && !options_["surface"].given() && formsOutline(request.sensors))
            return meshInside(request.sensors);
        const std::optional<Matrix> section = dimension == 3 ? std::nullopt : inSection(request.sensors);
        if (dimension == 2 && !section)
            throw options_["dimension"].error("the electrodes do not lie in a vertical plane.");
        const GroundSite site(options_, section.value_or(inSpace(request.sensors)));
        // Bending would distort the inclusions, so there the cells hold their volume fractions.
        const auto inclusions = readInclusions(site.bent() ? Options() : context_.inclusions, site.dimension());
        Mesh mesh =
            runJob(groundJob(site, inclusions, options_, context_.simulation ? simulationCellFactor : 1), options_);
        nameBoundaries(mesh, site);
        mesh.nodes = (site.unit * mesh.nodes).colwise() + Vector(site.origin);
        makeOneDomain(mesh, 1);
        for (const Inclusion& inclusion : inclusions) {
            if (site.dimension() == 3) keepVolume(mesh, inclusion.shape, mesh.inclusions);
        }
        if (site.bent()) mesh.inclusions.clear();
        return mesh;
    }

private:
    Mesh meshInside(const Matrix& electrodes) const {
        for (const char* name : {"depth", "margin", "surface"}) {
            if (options_[name].given()) throw options_[name].error("has no use, since the electrodes go round a body.");
        }
        logInfo("the electrodes go round a body, whose inside is meshed.");
        const Outline outline(electrodes);
        std::vector<RimArc> arcs;
        for (const auto& electrode : electrodes.colwise()) arcs.push_back({outline.angleNearest(electrode), 0});
        return outline.mesh(arcs, options_, "edge_size", context_);
    }

    /// The mesh is still in the job's coordinates, and its first body is the window.
    static void nameBoundaries(Mesh& mesh, const GroundSite& site) {
        const std::vector<std::vector<int>> bodies = coveringBodies(mesh);
        const auto imaged = [&](int cell) { return std::ranges::count(bodies[mesh.regions[cell]], 0) > 0; };
        nameFaces(mesh, [&](const Face& face) {
            if (face.second >= 0) return imaged(face.first) == imaged(face.second) ? "" : "window";
            Point middle = faceCorners(mesh, face).rowwise().mean();
            middle.tail(1) = middle.tail(1).cwiseMin(0);
            return middle.cwiseAbs().maxCoeff() > (1 - 1e-6) * site.reach ? "far" : "surface";
        });
    }

    Options options_;
    MeshContext context_;
};

} // namespace

void declareGround(Registrar& registrar) {
    const auto length = [](const char* name, const char* help) {
        return option::number(name, "m", help).positive().optional();
    };
    registrar.add<MeshSource, Ground>(
        "ground", "Unbounded ground around a survey's electrodes, with the region \"domain\": a section or a volume.",
        {option::either(
             "surface",
             "Its height, or points of it. By default it passes through the electrodes that are not in boreholes.",
             {option::number("surface", "m", ""), option::number("surface", "m", "").list(2, 3).list()})
             .optional(),
         option::integer("dimension", "By default 2 if the electrodes lie in a vertical plane, and otherwise 3.")
             .between(2, 3)
             .optional(),
         length("depth",
                "Of the image, below the surface's lowest point; by default, a quarter of the survey's width."),
         length("margin", "Of the image, around the electrodes; by default, at least two spacings."),
         length("size",
                "The side of the image's cells near the electrodes; by default, half their spacing, or in 3D all."),
         length("edge_size", "That at an electrode; by default, 0.15 of its spacing, or in 3D 0.1 to 0.8."),
         option::number("growth", "",
                        "How much the side grows with the distance from an electrode; by default, about 0.5.")
             .between(0.05, 2)
             .optional(),
         option::number("padding", "", "The ground beyond the image, in sizes of the survey.")
             .between(1, 100)
             .byDefault(15)});
}

} // namespace lenz::meshing
