#include "grouped.hpp"

#include <lenz/registry.hpp>

#include <map>

namespace lenz::coarse {
namespace {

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

} // namespace

Option Grouped::innerOption() {
    return option::component("of", "What is constant in each; by default, the model's choice.", Parametrization::kind)
        .optional();
}

Grouped::Grouped(const Options& options, const Context& context,
                 const std::function<Grouping(const Field&)>& grouping) {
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

Block Grouped::unknowns() const {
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

Vector Grouped::refine(ConstVectorView unknowns) const {
    return (fine_.start + overlap_ * unknowns).cwiseMax(fine_.lower).cwiseMin(fine_.upper);
}

Vector Grouped::values(ConstVectorView unknowns) const { return inner_->values(refine(unknowns)); }

SparseMatrix Grouped::derivative(ConstVectorView unknowns) const {
    return inner_->derivative(refine(unknowns)) * overlap_;
}

/// Least squares, by repeated correction of the groups' means.
Vector Grouped::fit(ConstVectorView values) const {
    const Vector wanted = inner_->fit(values) - fine_.start;
    Vector unknowns = Vector::Zero(overlap_.cols());
    for (int sweep = 0; sweep < 200; ++sweep) {
        const Vector lacking = fine_.field->weights.cwiseProduct(wanted - overlap_ * unknowns);
        unknowns += (overlap_.transpose() * lacking).cwiseQuotient(field_->weights);
    }
    return unknowns;
}

} // namespace lenz::coarse
