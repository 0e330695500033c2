#pragma once

#include <lenz/noise.hpp>
#include <lenz/regularizer.hpp>
#include <lenz/solver.hpp>

namespace lenz::redundancy {

/// Parameters that may differ a little from what the model takes them to be, with no need to know how.
class Uncertainty {
public:
    [[nodiscard]] static Option declaration();

    Uncertainty(const Options& options, const NoiseContext& context);

    [[nodiscard]] bool empty() const { return doubts_.empty(); }

    /// The covariance that they add to data whose derivative by all parameters is `jacobian`.
    [[nodiscard]] Matrix covariance(const Matrix& jacobian, const Vector& parameters) const;

private:
    struct Doubt {
        Index first;
        Index count;
        double relative;
        double absolute;
        double common;
        std::shared_ptr<const Regularizer> correlation; ///< Null for none.
    };

    std::vector<Doubt> doubts_;
    std::shared_ptr<const LinearSolver<double>> solver_;
};

} // namespace lenz::redundancy
