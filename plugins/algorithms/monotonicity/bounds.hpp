#pragma once

#include "estimator.hpp"
#include "pixels.hpp"

// The tests of Tamburrino and Rubinacci, as in chapter 7 of Soleimani, "Image and shape reconstruction methods in
// magnetic induction and electrical impedance tomography".
// With M(S) the matrix of the filled pixels S, and V the true set, S ⊆ V implies M(S) ⪯ M(V).

namespace lenz::monotonicity {

/// M({k}) − M(∅) for each pixel k. They do not depend on the measurement.
struct TestMatrices {
    /// `empty` is the residual of the empty set.
    TestMatrices(const Pixels& pixels, const Estimator& estimator, const Vector& empty);

    std::vector<Matrix> changes;
    double defect = 0; ///< Their most negative eigenvalue's size, which exact arithmetic would make 0.
};

struct Bounds {
    PixelSet inner; ///< Those without which the outer set falls short of the data.
    PixelSet outer; ///< Those that do not exceed the data on their own.
    /// The signal's largest eigenvalue, over how far below 0 one may be before a test fails. Up to 1, the empty set
    /// accounts for the data.
    double signalToTolerance;
};

/// `signal` is the measured matrix less M(∅), and `noise` bounds the spectral norm of its errors. The tolerance is
/// raised above that where the data show larger errors: if the signal is not semidefinite, or if the outer set does not
/// account for it.
[[nodiscard]] Bounds boundInclusions(const Pixels& pixels, const Estimator& estimator, const TestMatrices& tests,
                                     const Matrix& signal, double noise);

} // namespace lenz::monotonicity
