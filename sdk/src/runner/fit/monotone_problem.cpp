#include "fitted_problem.hpp"

namespace lenz {

TransferMatrix FittedProblem::transferMatrix() const {
    const auto* model = dynamic_cast<const Monotone*>(&account_.model());
    if (model == nullptr || unknowns_.parameterBlock(unknowns_.image()) != 0)
        throw Unsupported("it needs a matrix that grows with the image, and the model has none.");
    TransferMatrix matrix = model->transferMatrix();
    // The transforms are linear if their derivative is the same for two unlike sets of data.
    const Index count = account_.model().channels().size();
    const auto slopeAt = [&](Complex datum) {
        return comparison_->derivative(ComplexVector::Constant(count, datum), denseJacobian(matrix.effect))->dense();
    };
    const Matrix slope = slopeAt({1, 2});
    if (loss_ || !slope.isApprox(slopeAt({3, 1})))
        throw Unsupported("it needs a residual that is linear in the data: no \"loss\", and no \"use\" or \"change\" "
                          "that is not linear.");
    matrix.effect = slope.sparseView();
    return matrix;
}

Vector FittedProblem::uniformImage(double value) const {
    Vector parameters = unknowns_.parameters(start_);
    unknowns_.parameterLayout().part(parameters, unknowns_.parameterBlock(unknowns_.image())).setConstant(value);
    return unknowns_.fit(parameters, unknowns_.image());
}

} // namespace lenz
