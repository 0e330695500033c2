#include "job.hpp"
#include "shapes.hpp"
#include "sources.hpp"

#include <lenz/sdk/mesh_limit.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <numbers>

namespace lenz::meshing {
namespace {

/// A solid, with the sides of its cells in metres.
struct Solid {
    Shape shape;
    double surfaceSize;
    double innerSize;
    double edgeSize;
    bool empty = false;
    double bore = 0; ///< The radius of a tube's hollow.
};

Box boundsOf(const Shape& shape) {
    if (const auto* box = std::get_if<Box>(&shape)) return *box;
    if (const auto* ball = std::get_if<Ball>(&shape))
        return {ball->center.array() - ball->radius, ball->center.array() + ball->radius};
    const auto& cylinder = std::get<Cylinder>(shape);
    const Eigen::Vector3d half(cylinder.radius, cylinder.radius, cylinder.height / 2);
    return {cylinder.center - half, cylinder.center + half};
}

Eigen::Array3d sidesOf(const Shape& shape) {
    const Box box = boundsOf(shape);
    return box.max - box.min;
}

/// The side of cells that follow a surface well enough for second-order elements to give a response to about 0.3%.
double followingSize(const Shape& shape) {
    if (const auto* ball = std::get_if<Ball>(&shape)) return 0.3 * ball->radius;
    if (const auto* cylinder = std::get_if<Cylinder>(&shape)) return 0.6 * cylinder->radius;
    Eigen::Array3d sides = sidesOf(shape);
    std::ranges::sort(sides);
    return std::min(sides[0], sides[1] / 3);
}

double distanceTo(const Solid& solid, const Point& point) {
    const double outside = signedDistance(solid.shape, point);
    if (solid.bore == 0) return outside;
    return std::max(outside, solid.bore - (point - std::get<Cylinder>(solid.shape).center).head(2).norm());
}

class OpenSpace final : public MeshSource {
public:
    OpenSpace(const Options& options, const Context& context)
        : options_(options), region_(readShape(options["region"])), inclusions_(readInclusions(context.inclusions, 3)),
          unit_(std::cbrt(sidesOf(region_).prod())),
          size_((context.simulation ? simulationFineness : 1) * options["size"].numberOr(defaultSize * unit_)),
          layers_(options["layers"].given() && !context.simulation ? options["layers"].integer() : 0) {
        if (options["layers"].given() && std::holds_alternative<Ball>(region_))
            throw options["layers"].error("is for a cylinder or a box.");
    }

    Mesh mesh(const MeshRequest& request) const override {
        const std::vector<Solid> solids = solidsFor(request);
        checkSize(solids);
        const Ball space = spaceAround(solids);
        Json job{{"job", "solids"},
                 {"growth", options_["growth"].number()},
                 {"domain", bodyOf(space, unit_, 0)},
                 {"points", layers_ > 0 ? Json::array() : nearSensors(solids, request.sensors)}};
        job["domain"]["size"] = 0.7 * space.radius / unit_;
        for (const Solid& solid : solids) {
            Json& body =
                job["solids"].emplace_back(bodyOf(solid.shape, unit_, std::numeric_limits<double>::infinity()));
            body["size"] = solid.surfaceSize / unit_;
            body["inner_size"] = solid.innerSize / unit_;
            body["edge_size"] = solid.edgeSize / unit_;
            if (solid.bore > 0) body["inner_radius"] = solid.bore / unit_;
        }
        if (layers_ > 0) job["solids"][0]["layers"] = layers_;
        return finish(runJob(job, options_), solids);
    }

private:
    static constexpr double defaultSize = 0.12;       ///< Of the side of a cube as large as the box around the region.
    static constexpr double simulationFineness = 0.8; ///< Simulated data never come from the inversion's mesh.

    /// The region, any shield, and the inclusions.
    std::vector<Solid> solidsFor(const MeshRequest& request) const {
        const bool empty = !inclusions_.empty() && std::ranges::count(request.emptyRegions, "region") > 0;
        const double size = std::min(empty ? 3 * size_ : size_, 2 * followingSize(region_));
        const double surface = empty ? size : std::min(size, followingSize(region_));
        std::vector<Solid> solids{{region_, surface, size, surface, empty}};
        if (const Options shield = options_["shield"]; shield.given()) {
            const double radius = shield["radius"].number();
            const double thickness = shield["thickness"].number();
            const Box around = boundsOf(region_);
            // The faces of its two sides must stay well apart.
            const double side = std::min(0.3 * radius, std::sqrt(2 * radius * thickness));
            const Cylinder outline{(around.min + around.max) / 2, radius + thickness, shield["height"].number()};
            solids.push_back({outline, side, side, side, false, radius});
        }
        for (const Inclusion& inclusion : inclusions_) {
            const double following = followingSize(inclusion.shape);
            const double side = options_["inclusion_size"].numberOr(std::min(following, size_));
            solids.push_back(
                {inclusion.shape, std::min(side, 2 * following), std::max(side, size_), std::min(side, 2 * following)});
        }
        return solids;
    }

    void checkSize(const std::vector<Solid>& solids) const {
        double cells = 0;
        for (const Solid& solid : solids) {
            const Eigen::Array3d sides = sidesOf(solid.shape);
            const double area = 2 * sides.prod() * sides.inverse().sum();
            cells += 10 * area / std::pow(solid.surfaceSize, 2);
            if (solid.bore == 0) cells += 4 * sides.prod() / std::pow(solid.innerSize, 3);
        }
        checkCellCount(options_, cells);
    }

    /// Sources that need no mesh may lie anywhere, so only the bodies' own field meets the boundary. It comes back
    /// weakened by about the cube of the ratio of the radii.
    Ball spaceAround(const std::vector<Solid>& solids) const {
        Box all = boundsOf(region_);
        for (const Solid& solid : solids) {
            const Box own = boundsOf(solid.shape);
            all = {all.min.cwiseMin(own.min), all.max.cwiseMax(own.max)};
        }
        const double reach = (all.max - all.min).norm() / 2;
        const Options radius = options_["outer_radius"];
        if (radius.numberOr(2 * reach) < 1.2 * reach)
            throw radius.error(fmt::format("must be at least {:.3g} m, to leave air around the bodies.", 1.2 * reach));
        return {(all.min + all.max) / 2, radius.numberOr(8 * reach)};
    }

    /// A sensor's field varies over its distance, so cells must be smaller than that where a body comes near one.
    Json nearSensors(const std::vector<Solid>& solids, const Matrix& sensors) const {
        const double factor = size_ / (defaultSize * unit_);
        Json points = Json::array();
        std::vector<Point> taken;
        for (const Solid& solid : solids) {
            for (Index i = 0; !solid.empty && i < sensors.cols(); ++i) {
                const Point sensor = sensors.col(i);
                const double distance = distanceTo(solid, sensor);
                if (distance <= 0 || factor * distance >= solid.surfaceSize) continue;
                Point nearest = sensor;
                for (int axis = 0; axis < 3; ++axis) {
                    const Point step = 1e-3 * distance * Eigen::Vector3d::Unit(axis);
                    nearest[axis] -= 1e3 * (distanceTo(solid, sensor + step) - distance);
                }
                const double size = std::max(factor * distance, 0.02 * solid.surfaceSize);
                if (std::ranges::any_of(taken, [&](const Point& other) { return (other - nearest).norm() < size / 2; }))
                    continue;
                taken.push_back(nearest);
                points.push_back({{"at", listOf(nearest / unit_)}, {"size", size / unit_}});
            }
        }
        return points;
    }

    Mesh finish(Mesh mesh, const std::vector<Solid>& solids) const {
        mesh.nodes *= unit_;
        for (const Solid& solid : solids) {
            keepVolume(mesh, solid.shape, mesh.regions);
            if (solid.bore == 0) continue;
            Cylinder hollow = std::get<Cylinder>(solid.shape);
            hollow.radius = solid.bore;
            keepVolume(mesh, hollow, mesh.regions);
        }
        // The regions but air are the first solids.
        const std::vector<std::vector<int>> covering = coveringBodies(mesh);
        const auto regions = static_cast<int>(solids.size() - inclusions_.size());
        for (int& region : mesh.regions) {
            const std::vector<int>& bodies = covering[region];
            mesh.inclusions.push_back(std::max(bodies.back() - regions, -1));
            region = 1 + *std::prev(std::ranges::lower_bound(bodies, regions));
        }
        mesh.regionNames = {"air", "region", "shield"};
        mesh.regionNames.resize(1 + regions);
        return mesh;
    }

    Options options_;
    Shape region_;
    std::vector<Inclusion> inclusions_;
    double unit_;
    double size_;
    int layers_; ///< 0 for none.
};

} // namespace

void declareOpenSpace(Registrar& registrar) {
    const auto length = [](const char* name, const char* help) { return option::number(name, "m", help).positive(); };
    registrar.add<MeshSource, OpenSpace>(
        "open-space", "A \"region\" in a large ball of \"air\". Spheres and cylinders keep their volume.",
        {shapeOption("region", "The imaged volume. Inclusions may reach out of it.", 3),
         option::object("shield", "A tube along z, about the region's centre: the region \"shield\".",
                        {length("radius", "Of its inner side."), length("height", "Along z."),
                         length("thickness", "Of its wall.")})
             .optional(),
         length("size", "The cells' side in the region; by default, about an eighth of its width.").optional(),
         option::integer("layers", "Repeat one section of the region this often along z, for an image in columns.")
             .between(1, 200)
             .optional(),
         length("inclusion_size", "That on inclusions; by default 0.3 of a sphere's radius, 0.6 of a cylinder's.")
             .optional(),
         length("outer_radius", "Of the ball; by default, 8 times that of the bodies.").optional(),
         option::number("growth", "", "How much the side grows with the distance from a body.")
             .between(0.05, 2)
             .byDefault(0.7)});
}

} // namespace lenz::meshing
