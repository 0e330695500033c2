#include <lenz/parametrization.hpp>
#include <lenz/registry.hpp>
#include <lenz/sdk/locator.hpp>

#include <fmt/core.h>

#include <map>

// Fewer unknowns than cells: each stands for a group, and a cell takes the mean of the groups that it overlaps.

namespace lenz {
namespace {

/// Names the group that holds a point of a sample's cell; negative if there is none.
using Grouping = std::function<Index(Index sample, const Point& point)>;

/// Samples by groups: the share of each sample's cell that lies in each group, from a point towards each corner.
/// Groups that hold nothing are left out.
SparseMatrix overlaps(const Field& field, const Grouping& groupAt) {
    std::map<Index, Index> numbers;
    Entries entries;
    for (Index sample = 0; sample < field.weights.size(); ++sample) {
        const Corners corners = cellCorners(*field.mesh, field.cells[sample]);
        std::vector<Index> groups;
        for (const auto& corner : corners.colwise()) {
            const Index group = groupAt(sample, 0.45 * corner + 0.55 * field.points.col(sample));
            if (group >= 0) groups.push_back(numbers.try_emplace(group, std::ssize(numbers)).first->second);
        }
        for (const Index group : groups) entries.emplace_back(sample, group, 1 / static_cast<double>(groups.size()));
    }
    return sparseMatrix(field.weights.size(), std::ssize(numbers), entries);
}

/// The groups as a field. Two are linked if they hold parts of neighbouring samples.
Field fieldOfGroups(const Field& fine, const SparseMatrix& overlap) {
    Field field{.mesh = fine.mesh, .weights = overlap.transpose() * fine.weights, .axes = fine.axes};
    field.points = fine.points * fine.weights.asDiagonal() * overlap * field.weights.cwiseInverse().asDiagonal();
    field.cells.resize(overlap.cols());
    std::vector<std::vector<int>> groupsOf(overlap.rows());
    for (int group = 0; group < overlap.cols(); ++group) {
        double nearest = std::numeric_limits<double>::infinity();
        for (SparseMatrix::InnerIterator entry(overlap, group); entry; ++entry) {
            groupsOf[entry.row()].push_back(group);
            const double distance = (fine.points.col(entry.row()) - field.points.col(group)).norm();
            if (distance < nearest) field.cells[group] = fine.cells[entry.row()];
            nearest = std::min(nearest, distance);
        }
    }
    std::map<std::pair<int, int>, double> contacts;
    for (const Field::Link& link : fine.links) {
        for (const int a : groupsOf[link.first]) {
            for (const int b : groupsOf[link.second]) {
                if (a != b)
                    contacts[std::minmax(a, b)] +=
                        link.area * overlap.coeff(link.first, a) * overlap.coeff(link.second, b);
            }
        }
    }
    // These contacts are jagged and blurred. Scaled, they give ∫|∇x|² right for a uniform gradient, on average.
    double sum = 0;
    for (const auto& [pair, area] : contacts) {
        const double distance = (field.points.col(pair.first) - field.points.col(pair.second)).norm();
        field.links.push_back({pair.first, pair.second, area, std::max(distance, 1e-3 * extent(fine))});
        sum += area * field.links.back().distance;
    }
    for (Field::Link& link : field.links)
        link.area *= static_cast<double>(fine.points.rows()) * fine.weights.sum() / sum;
    return field;
}

/// Another parametrization's unknowns are the background's plus the groups' changes, so the background keeps its
/// detail.
class Grouped : public Parametrization {
public:
    Block unknowns() const final {
        Block block{.start = Vector::Zero(overlap_.cols()), .field = field_};
        block.upper = Vector::Constant(block.size(), std::numeric_limits<double>::infinity());
        block.lower = -block.upper;
        for (Index group = 0; group < overlap_.cols(); ++group) {
            for (SparseMatrix::InnerIterator entry(overlap_, group); entry; ++entry) {
                const Index i = entry.row();
                block.lower[group] = std::max(block.lower[group], fine_.lower[i] - fine_.start[i]);
                block.upper[group] = std::min(block.upper[group], fine_.upper[i] - fine_.start[i]);
            }
        }
        return block;
    }

    Vector values(ConstVectorView unknowns) const final { return inner_->values(refine(unknowns)); }
    SparseMatrix derivative(ConstVectorView unknowns) const final {
        return inner_->derivative(refine(unknowns)) * overlap_;
    }

    /// Least squares, by repeated correction of the groups' means.
    Vector fit(ConstVectorView values) const final {
        const Vector wanted = inner_->fit(values) - fine_.start;
        Vector unknowns = Vector::Zero(overlap_.cols());
        for (int sweep = 0; sweep < 200; ++sweep) {
            const Vector lacking = fine_.field->weights.cwiseProduct(wanted - overlap_ * unknowns);
            unknowns += (overlap_.transpose() * lacking).cwiseQuotient(field_->weights);
        }
        return unknowns;
    }

protected:
    Grouped(const Options& options, const Context& context, const std::function<Grouping(const Field&)>& grouping) {
        const Block& block = context.block;
        inner_ = options["of"].given() || block.parametrization.empty()
                     ? context.registry.create<Parametrization>(options["of"], context)
                     : context.registry.createNamed<Parametrization>(block.parametrization, context);
        Layout completed;
        completed.add(inner_->unknowns());
        fine_ = completed.blocks().front();
        if (!block.field || fine_.field != block.field)
            throw Unsupported("it needs an unknown for each cell of a mesh, and \"" + block.name + "\" has none.");
        overlap_ = overlaps(*block.field, grouping(*block.field));
        if (overlap_.cols() == 0) throw options.error("the coarse mesh lies outside the image.");
        field_ = std::make_shared<const Field>(fieldOfGroups(*block.field, overlap_));
    }

private:
    Vector refine(ConstVectorView unknowns) const {
        return (fine_.start + overlap_ * unknowns).cwiseMax(fine_.lower).cwiseMin(fine_.upper);
    }

    std::shared_ptr<const Parametrization> inner_;
    Block fine_;
    SparseMatrix overlap_;
    std::shared_ptr<const Field> field_;
};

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
    const Option inner =
        option::component("of", "What is constant in each; by default, the model's choice.", Parametrization::kind)
            .optional();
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
    registrar.add<Parametrization, Regions>("regions", "One unknown for each region of the mesh.", {inner});
}

} // namespace lenz
