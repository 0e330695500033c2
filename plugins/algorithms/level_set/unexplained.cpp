#include "descent.hpp"

#include <lenz/sdk/dense.hpp>
#include <lenz/sdk/sample_changes.hpp>

namespace lenz::level_set {

/// With B the derivative by the fit's unknowns and H their curvature, a step leaves rᵀ (I + B H⁻¹ Bᵀ)⁻¹ r of a residual
/// r.
LinearFit Descent::unexplained(const Fit& fit, double damping) const {
    const Block& image = image_.imaging.image();
    const auto cells = std::make_shared<SampleChanges>(image_.imaging.imageIn(fit.iterate.parameters), image.scale);
    const std::unique_ptr<const Problem> problem = image_.imaging.describedBy(cells, nullptr, start_.parameters);
    Iterate same = fit.iterate;
    same.unknowns = withBlankImage(same.unknowns, image.size());
    LinearFit linear(*problem->linearize(same), same.residual);
    const Matrix byCells = linear.matrix.middleCols(before_, image.size()) / image.scale;

    const Index size = fit.iterate.unknowns.size();
    Matrix byUnknowns(byCells.rows(), size);
    byUnknowns.leftCols(before_) = linear.matrix.leftCols(before_);
    byUnknowns.middleCols(before_, fit.band->size()) = byCells * fit.band->derivative(Vector::Zero(fit.band->size()));
    byUnknowns.rightCols(after_) = linear.matrix.rightCols(after_);
    const Layout& layout = fit.problem->unknowns();
    byUnknowns *= (layout.lower().array() < layout.upper().array()).cast<double>().matrix().asDiagonal();
    // A nuisance's prior is among the rows, so it needs only a trace of curvature here.
    const SparseMatrix curvature = dampedPrior(fit, damping).curvature + sparseDiagonal(Vector::Constant(size, 1e-2));
    const Eigensystem modes =
        symmetricEigensystem(byUnknowns * settings_.solver->factorize(curvature)->solve(byUnknowns.transpose()));
    const Matrix filter = (modes.vectors * (1 + modes.values.array().max(0)).rsqrt().matrix().asDiagonal()).transpose();
    linear.matrix = filter * byCells;
    linear.residual = filter * linear.residual;
    return linear;
}

} // namespace lenz::level_set
