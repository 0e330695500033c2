#include <lenz/sdk/penalties.hpp>
#include <lenz/sdk/preconditioner.hpp>

namespace lenz {
namespace {

/// What a block's curvature lacks on its diagonal to be definite.
Vector missingCurvature(const Block& block, const SparseMatrix& curvature) {
    const Vector parts = shares(block);
    const Eigen::ArrayXd diagonal = curvature.diagonal();
    if (diagonal.isZero(0)) return parts / (block.spread * block.spread);

    const bool floats = std::abs(curvature.sum()) <= 1e-12 * diagonal.sum();
    if (!floats || !block.field) {
        const double weakest = (diagonal > 0).select(diagonal, diagonal.maxCoeff()).minCoeff();
        return floats ? Vector(weakest * parts) : Vector(weakest * (diagonal == 0).cast<double>());
    }
    // A shift of the whole image is to cost about as much as the cheapest ramp across it.
    double cheapest = std::numeric_limits<double>::infinity();
    for (const auto& coordinates : block.field->points.rowwise()) {
        const Vector ramp = coordinates.transpose().array() - coordinates.dot(parts);
        const double cost = ramp.dot(curvature * ramp) / ramp.cwiseAbs2().dot(parts);
        if (cost > 0) cheapest = std::min(cheapest, cost);
    }
    return cheapest * parts;
}

} // namespace

Preconditioner::Preconditioner(const Layout& unknowns, const SparseMatrix& curvature,
                               const LinearSolver<double>& solver) {
    Vector missing(unknowns.size());
    for (std::size_t b = 0; b < unknowns.blocks().size(); ++b) {
        const Block& block = unknowns.blocks()[b];
        const Index first = unknowns.offset(b);
        unknowns.part(missing, b) = missingCurvature(block, curvature.block(first, first, block.size(), block.size()));
    }
    metric_ = curvature + sparseDiagonal(missing);
    diagonal_ = metric_.diagonal();
    if (metric_.nonZeros() > metric_.rows()) factors_ = solver.factorize(metric_);
}

Vector Preconditioner::apply(const Vector& gradient) const {
    return factors_ ? Vector(factors_->solve(gradient)) : Vector(gradient.cwiseQuotient(diagonal_));
}

Vector freeToDescend(const Layout& layout, const Vector& unknowns, const Vector& gradient) {
    const Eigen::ArrayX<bool> held = (unknowns.array() <= layout.lower().array() && gradient.array() >= 0) ||
                                     (unknowns.array() >= layout.upper().array() && gradient.array() <= 0);
    return 1 - held.cast<double>();
}

} // namespace lenz
