#include "job.hpp"
#include "shapes.hpp"
#include "sources.hpp"

#include <lenz/sdk/constants.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <numbers>

namespace lenz::meshing {
namespace {

constexpr double fullTurn = 2 * std::numbers::pi;
constexpr double mostCells = 2e7;
constexpr double thinnestSkin = 1e-4; ///< Of the radius. It takes about a million cells.

/// An electrode on the rim, in radians.
struct Arc {
    double centre;
    double span;

    bool covers(double angle) const { return std::abs(std::remainder(angle - centre, fullTurn)) < span / 2; }
};

std::vector<Arc> electrodeArcs(const Options& options, double radius) {
    if (!options.given()) return {};
    const int count = options["count"].integer();
    const auto each = [&](const Options& values) {
        std::vector<double> numbers = values.numbers();
        if (values.isList() && std::ssize(numbers) != count) {
            throw values.error(fmt::format("has {} values, but there are {} electrodes.", numbers.size(), count));
        }
        numbers.resize(count, numbers.empty() ? 0 : numbers.front());
        return numbers;
    };
    const std::vector<double> widths = each(options["width"]);
    const std::vector<double> angles = each(options["angles"]);
    const double sense = options["clockwise"].boolean() ? -1 : 1;
    std::vector<Arc> arcs;
    for (int i = 0; i < count; ++i) {
        const double along = options["angles"].given() ? angles[i] * radiansPerDegree : fullTurn * i / count;
        const Arc arc{options["first_angle"].number() * radiansPerDegree + sense * along, widths[i] / radius};
        for (int j = 0; j < i; ++j) {
            const double apart = std::abs(std::remainder(arc.centre - arcs[j].centre, fullTurn));
            if (apart > (1 + 1e-6) * (arc.span + arcs[j].span) / 2) continue;
            throw options["width"].error(
                fmt::format("electrodes {} and {} overlap or touch: they are {:.4g} and {:.4g} m wide, "
                            "and their centres are {:.4g} m apart along the rim.",
                            j + 1, i + 1, widths[j], widths[i], apart * radius));
        }
        arcs.push_back(arc);
    }
    return arcs;
}

/// The job is for a disc of radius 1, where Gmsh's tolerances suit any real size.
class Disc final : public MeshSource {
public:
    Disc(const Options& options, const Context& context)
        : options_(options), radius_(options["radius"].number()), arcs_(electrodeArcs(options["electrodes"], radius_)),
          inclusions_(readInclusions(context.inclusions, 2)), fineness_(context.simulation ? simulationFineness : 1),
          size_(fineness_ * options["size"].numberOr(defaultSize * radius_) / radius_) {
        const double cells = 7.3 / (size_ * size_);
        if (cells > mostCells) {
            throw options["size"].error(
                fmt::format("would make {:.2g} cells, and the limit is {:.2g}.", cells, mostCells));
        }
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
        for (const Arc& arc : arcs_) {
            const double size = fineness_ * options_["edge_size"].numberOr(arc.span * radius_ * edgeFactor) / radius_;
            for (const double side : {-0.5, 0.5})
                job["edges"].push_back({{"angle", arc.centre + side * arc.span}, {"size", size}});
        }
        for (const Inclusion& inclusion : inclusions_)
            job["outlines"].push_back(outlineOf(inclusion.shape, surfaceSize));
        try {
            return finish(runJob(job));
        } catch (const InputError& error) {
            throw options_.error(fmt::format("cannot be meshed: {}", error.what()));
        }
    }

private:
    // With these, second-order elements give transfer resistances to about 0.1%.
    static constexpr double defaultSize = 0.08; ///< Of the radius.
    static constexpr double rimFactor = 0.5;    ///< Of the size: chords cut the rim short.
    static constexpr double edgeFactor = 0.01;  ///< Of an electrode's width: the current is singular at its edges.
    static constexpr double simulationFineness = 0.8; ///< Simulated data never come from the inversion's mesh.

    Json outlineOf(const Shape& shape, double surfaceSize) const {
        Json outline = bodyOf(shape, radius_, 2);
        if (outline.contains("radius")) {
            const double radius = outline["radius"];
            outline["size"] = std::min(std::min(0.7 * size_, 0.4) * std::min(radius, 1.0), surfaceSize);
            return outline;
        }
        double reach = 0;
        for (const Json& a : outline["vertices"]) {
            for (const Json& b : outline["vertices"]) {
                for (const int axis : {0, 1}) reach = std::max(reach, a[axis].get<double>() - b[axis].get<double>());
            }
        }
        outline["size"] = std::min(size_ * std::min(reach, 0.7), surfaceSize);
        return outline;
    }

    Mesh finish(Mesh mesh) const {
        mesh.nodes *= radius_;
        const std::vector<std::vector<int>> bodies = coveringBodies(mesh);
        for (const int region : mesh.regions) mesh.inclusions.push_back(bodies[region].back());
        mesh.regions.assign(mesh.cellCount(), 0);
        mesh.regionNames = {"domain"};
        std::map<std::string, std::vector<int>> boundaries;
        for (const Face& face : faces(mesh)) {
            if (face.second >= 0) continue;
            const Point middle = faceCorners(mesh, face).rowwise().mean();
            const auto arc = std::ranges::find_if(
                arcs_, [&](const Arc& own) { return own.covers(std::atan2(middle[1], middle[0])); });
            std::vector<int>& nodes =
                boundaries[arc == arcs_.end() ? "rim" : fmt::format("electrode{}", arc - arcs_.begin() + 1)];
            nodes.insert(nodes.end(), {face.nodes[0], face.nodes[1]});
        }
        for (const auto& [name, nodes] : boundaries)
            mesh.boundaries[name] = IndexMatrix::Map(nodes.data(), 2, std::ssize(nodes) / 2);
        return mesh;
    }

    Options options_;
    double radius_;
    std::vector<Arc> arcs_;
    std::vector<Inclusion> inclusions_;
    double fineness_;
    double size_;
};

} // namespace

void declareDisc(Registrar& registrar) {
    registrar.add<MeshSource, Disc>(
        "disc", "A disc, with the region \"domain\", graded towards the edges of the electrodes on its rim.",
        {option::number("radius", "m", "Of the disc.").positive(),
         option::object(
             "electrodes", "Arcs of the rim.",
             {option::integer("count", "How many.").between(2, 1024),
              option::number("width", "m", "Along the rim: one value, or one for each.").positive().oneOrList(),
              option::number("first_angle", "°", "Of electrode 1's centre, anticlockwise from +x.").byDefault(0),
              option::boolean("clockwise", "The direction of the numbering.").byDefault(false),
              option::number("angles", "°",
                             "Each centre, from first_angle in that direction; by default, evenly spaced.")
                  .list(2)
                  .optional()})
             .optional(),
         option::number("size", "m", "The largest cells' side; by default, 0.08 of the radius.").positive().optional(),
         option::number("edge_size", "m", "That at an electrode's edges; by default, 0.01 of its width.")
             .positive()
             .optional(),
         option::number("growth", "", "How much the side grows with the distance from an edge.")
             .between(0.05, 2)
             .byDefault(0.5)});
}

} // namespace lenz::meshing
