#include "grouped.hpp"

#include <lenz/registry.hpp>
#include <lenz/sdk/disjoint_sets.hpp>
#include <lenz/sdk/locator.hpp>

#include <fmt/core.h>

namespace lenz::coarse {
namespace {

Grouping byGrid(const Options& size, const Field& field) {
    const Index dimension = field.points.rows();
    const std::vector<double> given =
        size.given() ? size.numbers() : std::vector{extent(field) / (dimension == 2 ? 24 : 7)};
    if (size.given() && size.isList() && std::ssize(given) != dimension)
        throw size.error(fmt::format("has {} values, but the mesh is {}D.", given.size(), dimension));
    Point sides = Point::Constant(dimension, given.front());
    if (given.size() > 1) sides = Vector::Map(given.data(), dimension);
    // One cube lies in the middle, so that a tall one spans the whole image.
    const Point middle = field.points * field.weights / field.weights.sum();
    return [sides, middle](Index /*sample*/, const Point& point) {
        constexpr Index half = Index{1} << 19U;
        Index group = 0;
        for (Index axis = 0; axis < point.size(); ++axis)
            group = 2 * half * group + half +
                    std::clamp<Index>(std::lround((point[axis] - middle[axis]) / sides[axis]), 1 - half, half - 1);
        return group;
    };
}

Grouping byMesh(const Options& source, const Registry& registry, const Field& fine) {
    const auto mesh = std::make_shared<const Mesh>(registry.create<MeshSource>(source)->mesh({}));
    if (mesh->dimension() > fine.points.rows()) throw source.error("is 3D, and the image is 2D.");
    const auto field = std::make_shared<const Field>(cellField(mesh));
    return [field, locator = std::make_shared<Locator>(*field)](Index /*sample*/, const Point& point) -> Index {
        const Point own = point.head(field->points.rows());
        Index sample = locator->sampleAt(own);
        // Two meshes of a curved body differ at its surface.
        if (sample < 0 && (field->points.colwise() - Vector(own)).colwise().norm().minCoeff(&sample) >
                              2 * std::pow(field->weights[sample], 1.0 / static_cast<double>(own.size())))
            return -1;
        return sample;
    };
}

/// In a mesh of layers, the tetrahedra of a column all stand on one triangle.
Grouping byColumn(const Field& field) {
    if (field.points.rows() != 3) throw Unsupported("it needs a 3D image.");
    Matrix footprints(2, field.points.cols());
    for (Index sample = 0; sample < footprints.cols(); ++sample) {
        const Matrix plan = cellCorners(*field.mesh, field.cells[sample]).topRows(2);
        const Vector sum = plan.rowwise().sum();
        const double tolerance = 0.02 * (plan.colwise() - sum / 4).norm();
        Index twice = 0;
        while (twice < 4 && ((plan.colwise() - plan.col(twice)).colwise().norm().array() < tolerance).count() < 2)
            ++twice;
        if (twice == 4)
            throw Unsupported("it needs a mesh of layers along z. Give the mesh \"layers\", or use \"coarse\".");
        footprints.col(sample) = (sum - plan.col(twice)) / 3;
    }
    auto columns = std::make_shared<DisjointSets>(footprints.cols());
    for (const Field::Link& link : field.links) {
        if ((footprints.col(link.first) - footprints.col(link.second)).norm() < 0.05 * link.distance)
            columns->join(std::array{link.first, link.second});
    }
    return [columns](Index sample, const Point& /*point*/) { return columns->root(static_cast<int>(sample)); };
}

struct Columns final : Grouped {
    Columns(const Options& options, const Context& context) : Grouped(options, context, byColumn) {}
};

struct Coarse final : Grouped {
    Coarse(const Options& options, const Context& context)
        : Grouped(options, context, [&](const Field& field) {
              if (!options["mesh"].given()) return byGrid(options["size"], field);
              if (options["size"].given()) throw options["size"].error("is for a grid, but there is a \"mesh\".");
              return byMesh(options["mesh"], context.registry, field);
          }) {}
};

struct Regions final : Grouped {
    Regions(const Options& options, const Context& context)
        : Grouped(options, context, [](const Field& field) -> Grouping {
              return [&field](Index sample, const Point&) { return field.mesh->regions[field.cells[sample]]; };
          }) {}
};

} // namespace

LENZ_PLUGIN(registrar) {
    const Option inner = Grouped::innerOption();
    registrar.add<Parametrization, Coarse>(
        "coarse", "An unknown for each cell of a grid, or of another mesh, while the fields keep their own.",
        {option::number("size", "m",
                        "The grid's step: one, or one for each axis. By default 1/24 of the width, in 3D 1/7.")
             .positive()
             .oneOrList()
             .optional(),
         option::component("mesh", "In place of a grid. A 2D mesh extends along z; what it misses stays fixed.",
                           MeshSource::kind)
             .optional(),
         inner});
    registrar.add<Parametrization, Columns>("columns", "An image that does not change along z, on a mesh of layers.",
                                            {inner});
    registrar.add<Parametrization, Regions>("regions", "One unknown for each region of the mesh.", {inner});
}

} // namespace lenz::coarse
