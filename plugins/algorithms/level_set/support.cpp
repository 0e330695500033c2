#include "support.hpp"

#include <lenz/sdk/locator.hpp>

namespace lenz::level_set {
namespace {

Mesh baseOf(const Field& field) {
    const Mesh& solid = *field.mesh;
    double lowest = std::numeric_limits<double>::infinity();
    for (const int cell : field.cells) lowest = std::min(lowest, cellCorners(solid, cell).row(2).minCoeff());
    const double level = lowest + 1e-6 * extent(field);
    std::vector<int> corners;
    for (const int cell : field.cells) {
        std::vector<int> own(solid.cells.col(cell).begin(), solid.cells.col(cell).end());
        std::erase_if(own, [&](int node) { return solid.nodes(2, node) > level; });
        if (own.size() == 3) corners.insert(corners.end(), own.begin(), own.end());
    }
    return {.nodes = solid.nodes.topRows(2), .cells = IndexMatrix::Map(corners.data(), 3, std::ssize(corners) / 3)};
}

} // namespace

Vector Support::gather(const Vector& modelValues) const {
    const Vector sums = spread.transpose() * sizes.cwiseProduct(modelValues);
    const Vector volumes = spread.transpose() * sizes;
    return (volumes.array() > 0).select(sums.cwiseQuotient(volumes), image.start);
}

Support wholeImage(const Block& image) {
    return {image, sparseDiagonal(Vector::Ones(image.size())), image.field->weights};
}

Support crossSection(const Block& image, const Options& where) {
    const Field& solid = *image.field;
    if (solid.points.rows() != 3) throw where.error("is for a 3D image, and this one is 2D.");
    const auto base = std::make_shared<const Mesh>(baseOf(solid));
    if (base->cellCount() == 0) throw where.error("needs an image with a flat base, such as a cylinder along z.");
    Support support{image, {}, solid.weights};
    support.image.field = std::make_shared<const Field>(cellField(base));
    const Field& section = *support.image.field;

    const Locator locator(section);
    Entries entries;
    for (Index cell = 0; cell < image.size(); ++cell) {
        const Vector point = solid.points.col(cell).head(2);
        Index below = locator.sampleAt(point);
        if (below < 0) (section.points.colwise() - point).colwise().squaredNorm().minCoeff(&below);
        entries.emplace_back(cell, below, 1);
    }
    support.spread = sparseMatrix(image.size(), base->cellCount(), entries);
    // A triangle that no cell's centre lies above is left at the first cell's value, and has no effect.
    Vector start = Vector::Constant(base->cellCount(), image.start[0]);
    for (const auto& entry : entries) start[entry.col()] = image.start[entry.row()];
    if (!image.start.isApprox(support.spread * start))
        throw where.error("needs a background that is the same along z.");
    support.image.lower = Vector::Constant(start.size(), image.lower.maxCoeff());
    support.image.upper = Vector::Constant(start.size(), image.upper.minCoeff());
    support.image.start = start;
    return support;
}

} // namespace lenz::level_set
