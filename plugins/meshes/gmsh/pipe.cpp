#include "extrusion.hpp"
#include "job.hpp"
#include "naming.hpp"
#include "pipe_sensor.hpp"
#include "shapes.hpp"
#include "sources.hpp"

#include <lenz/sdk/mesh_limit.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace lenz::meshing {
namespace {

/// An inclusion that is the same at every height between its ends.
struct Prism {
    Shape section;
    double bottom = -std::numeric_limits<double>::infinity();
    double top = std::numeric_limits<double>::infinity();
};

/// None, unless all are prisms: a mesh follows all outlines or none.
std::vector<Prism> prismsOf(const std::vector<Inclusion>& inclusions, bool solid) {
    std::vector<Prism> prisms;
    for (const Inclusion& inclusion : inclusions) {
        if (!solid) {
            prisms.push_back({inclusion.shape});
        } else if (const auto* box = std::get_if<Box>(&inclusion.shape)) {
            prisms.push_back({Box{box->min.head(2), box->max.head(2)}, box->min[2], box->max[2]});
        } else if (const auto* rod = std::get_if<Cylinder>(&inclusion.shape)) {
            prisms.push_back({Ball{rod->center.head(2), rod->radius}, rod->center[2] - rod->height / 2,
                              rod->center[2] + rod->height / 2});
        } else {
            return {};
        }
    }
    return prisms;
}

/// Gmsh meshes the cross-section, in units of the bore's radius. A 3D pipe stacks that in layers, so that cells are
/// long where the field is smooth: along the electrodes' edges.
class Pipe final : public MeshSource {
public:
    Pipe(const Options& options, const Context& context)
        : options_(options), sensor_(options), unit_(sensor_.radii.front()),
          prisms_(prismsOf(readInclusions(context.inclusions, solid() ? 3 : 2), solid())) {
        // Simulated data never come from the inversion's mesh.
        const double fineness = context.simulation ? simulationCellFactor : 1;
        const double narrowest =
            std::min(sensor_.span, std::abs(sensor_.pitch) - sensor_.span) * sensor_.electrodeRadius;
        size_ = fineness * options["size"].numberOr((solid() ? 0.25 : 0.07) * unit_) / unit_;
        edgeSize_ = fineness * options["edge_size"].numberOr((solid() ? 0.06 : 0.002) * narrowest) / unit_;
        growth_ = options["growth"].numberOr(solid() ? 1 : 0.6);
        const double reach = sensor_.radii.back() / unit_;
        const double layers = solid() ? 3 * sensor_.height.value_or(0) / unit_ / size_ : 1;
        checkCellCount(options["size"], 7.3 * std::pow(reach / size_, 2) * layers);
        if (options["edge_size"].given() && edgeSize_ < 1e-6)
            throw options["edge_size"].error("must be above a millionth of the radius.");
        edgeSize_ = std::max(edgeSize_, 1e-6);
    }

    Mesh mesh(const MeshRequest& /*request*/) const override {
        Mesh mesh = runJob(job(), options_);
        mesh.nodes *= unit_;
        if (solid()) mesh = extrude(mesh, heights());
        nameCells(mesh);
        nameMetal(mesh);
        return mesh;
    }

private:
    bool solid() const { return sensor_.height.has_value(); }

    Json polar(double radius, double angle) const {
        return {radius / unit_ * std::cos(angle), radius / unit_ * std::sin(angle)};
    }

    Json job() const {
        Json job{{"job", "pipe"}, {"size", size_}, {"growth", growth_}, {"seam", sensor_.firstAngle}};
        for (const char* list : {"outlines", "edges", "strips"}) job[list] = Json::array();
        // Chords must cut a circle short by much less than the thinnest layer.
        double chord = 0.7 * size_;
        for (std::size_t i = 1; i < sensor_.radii.size(); ++i)
            chord = std::min(chord, 0.6 * std::sqrt((sensor_.radii[i] - sensor_.radii[i - 1]) / unit_));
        for (const double radius : sensor_.radii)
            job["circles"].push_back({{"center", {0, 0}}, {"radius", radius / unit_}, {"size", chord}});
        for (const Prism& prism : prisms_) {
            Json& outline =
                job["outlines"].emplace_back(bodyOf(prism.section, unit_, 2 * sensor_.radii.back() / unit_));
            outline["size"] = std::min(0.7 * size_, 0.4) * std::min(outline.value("radius", 1.0), 1.0);
        }
        for (int i = 0; i < sensor_.count; ++i) {
            for (const double side : {-0.5, 0.5}) {
                const Json edge = polar(sensor_.electrodeRadius, sensor_.angle(i) + side * sensor_.span);
                job["edges"].push_back({{"at", edge}, {"size", edgeSize_}});
            }
            if (!sensor_.guardRadius) continue;
            job["strips"].push_back({{"at", polar(*sensor_.guardRadius, sensor_.angle(i + 0.5))},
                                     {"root", polar(sensor_.radii.back(), sensor_.angle(i + 0.5))},
                                     {"size", edgeSize_}});
        }
        return job;
    }

    std::vector<double> heights() const {
        const double top = sensor_.height.value_or(0);
        const double largest = 1.5 * size_ * unit_;
        std::vector<Level> levels{{0, largest}, {top, largest}};
        const auto add = [&](double height, double size) {
            if (height > 1e-6 * top && height < (1 - 1e-6) * top) levels.push_back({height, size});
        };
        for (const PipeSensor::Band& band : sensor_.bands) {
            // The far end of a driven guard hardly matters to the electrodes.
            const double size = band.name == "electrode" ? 2 * edgeSize_ * unit_ : largest;
            for (const double end : {band.bottom, band.top}) add(end, size);
        }
        for (const Prism& prism : prisms_) {
            for (const double end : {prism.bottom, prism.top}) add(end, largest / 2);
        }
        return gradedHeights(std::move(levels), largest, 1.5 * growth_);
    }

    /// The worker's bodies are the circles within the screen, then the inclusions, which count only in the bore.
    void nameCells(Mesh& mesh) const {
        const std::vector<std::vector<int>> covers = coveringBodies(mesh);
        const int circles = static_cast<int>(sensor_.radii.size()) - 1;
        mesh.regionNames = {"bore", "wall", "outside"};
        mesh.regionNames.resize(circles + 1);
        if (!prisms_.empty()) mesh.inclusions.assign(mesh.cellCount(), -1);
        for (Index cell = 0; cell < mesh.cellCount(); ++cell) {
            const std::vector<int>& bodies = covers[mesh.regions[cell]];
            mesh.regions[cell] = std::min(bodies.size() > 1 ? bodies[1] : circles, circles);
            const double z = solid() ? cellCorners(mesh, cell).row(2).mean() : 0;
            for (const int body : bodies) {
                if (mesh.regions[cell] > 0 || body < circles) continue;
                const Prism& prism = prisms_[body - circles];
                if (prism.bottom < z && z < prism.top) mesh.inclusions[cell] = body - circles;
            }
        }
    }

    void nameMetal(Mesh& mesh) const {
        std::map<std::string, std::vector<int>> metal;
        for (const Face& face : faces(mesh)) {
            const bool between = face.second < 0 || mesh.regions[face.first] != mesh.regions[face.second];
            const std::string name = sensor_.metalAt(faceCorners(mesh, face), between);
            if (!name.empty()) std::copy_n(face.nodes.begin(), mesh.dimension(), std::back_inserter(metal[name]));
        }
        for (const auto& [name, nodes] : metal)
            mesh.boundaries[name] =
                IndexMatrix::Map(nodes.data(), mesh.dimension(), std::ssize(nodes) / mesh.dimension());
    }

    Options options_;
    PipeSensor sensor_;
    double unit_;
    std::vector<Prism> prisms_;
    double size_;
    double edgeSize_;
    double growth_;
};

} // namespace

void declarePipe(Registrar& registrar) {
    std::vector<Option> options = PipeSensor::options();
    options.insert(
        options.end(),
        {option::number("size", "m", "The largest cells' side; by default, 0.07 of the bore's radius, or 0.25 in 3D.")
             .positive()
             .optional(),
         option::number("edge_size", "m",
                        "That at the metal's edges; by default, 0.002 of an electrode or a gap, whichever is narrower, "
                        "or 0.06 in 3D.")
             .positive()
             .optional(),
         option::number("growth", "", "How much the side grows with the distance from an edge; 0.6, or 1 in 3D.")
             .between(0.05, 2)
             .optional()});
    registrar.add<MeshSource, Pipe>(
        "pipe", "A capacitance sensor in 2D or 3D, with the regions \"bore\", \"wall\" and \"outside\".", options);
}

} // namespace lenz::meshing
