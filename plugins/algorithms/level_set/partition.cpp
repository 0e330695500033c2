#include "partition.hpp"

#include <lenz/sdk/cells.hpp>

namespace lenz::level_set {

Domain::Domain(Support support, bool parallel, std::optional<bool> fitsDrift)
    : Support(std::move(support)), mixesByRatio(actsByRatio(image) && !parallel),
      drifts(fitsDrift.value_or((image.start.array() > image.lower.array()).all() &&
                                (image.start.array() < image.upper.array()).all())),
      simplices(*image.field), extent(lenz::extent(*image.field)), shares(Vector::Zero(simplices.nodes.cols())) {
    for (Index i = 0; i < simplices.count(); ++i) {
        for (const int node : simplices.corners.col(i))
            shares[node] += simplices.sizes[i] / static_cast<double>(simplices.corners.rows());
    }
    // A square holds two triangles, and a cube six tetrahedra.
    const double perCube =
        (dimension() == 2 ? 2.0 : 6.0) * static_cast<double>(image.size()) / static_cast<double>(simplices.count());
    spacings = atNodes((perCube * image.field->weights).array().pow(1 / static_cast<double>(dimension())));
}

double Domain::surroundings(const Partition& partition) const {
    return shifted(mean(*image.field, image.start), partition.drift);
}

double Domain::room(double reference, double sign) const {
    constexpr double saturated = 7; // Beyond a ratio of a thousand, all values look alike.
    const double bound = sign < 0 ? image.lower.maxCoeff() : image.upper.minCoeff();
    if (!actsByRatio(image)) return sign * contrast(bound, reference);
    return std::min(saturated, sign * contrast(std::max(bound, 0.0), reference));
}

double Domain::strength(double inside, double outside) const {
    const auto d = static_cast<double>(dimension());
    return (inside - outside) * (mixesByRatio ? d * outside / (inside + (d - 1) * outside) : 1);
}

Label Domain::labelOf(const Phase& phase, const Partition& partition) const {
    return phase.value < surroundings(partition) ? Label::Lower : Label::Higher;
}

Vector Domain::fractions(const Vector& levels) const {
    const Vector parts = insideFractions(simplices, levels);
    Vector filled = Vector::Zero(image.size());
    for (Index i = 0; i < parts.size(); ++i) filled[simplices.samples[i]] += parts[i] * simplices.sizes[i];
    return filled.cwiseQuotient(image.field->weights).cwiseMin(1);
}

Vector Domain::atNodes(const Vector& inCells) const {
    Vector sums = Vector::Zero(shares.size());
    for (Index i = 0; i < simplices.count(); ++i) {
        for (const int node : simplices.corners.col(i))
            sums[node] += simplices.sizes[i] * inCells[simplices.samples[i]];
    }
    return sums.cwiseQuotient(shares) / simplices.corners.rows();
}

} // namespace lenz::level_set
