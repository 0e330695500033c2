#include <lenz/plugin.hpp>
#include <lenz/sdk/penalties.hpp>

#include <mutex>

namespace lenz {
namespace {

/// ½ mean(w x²), with w the power 2p of the sensitivity per volume, scaled to a mean of 1.
/// For p = ½ the curvature is proportional to diag(JᵀJ)^½ on any mesh; for p = 1, to diag(JᵀJ) on a uniform one.
class Noser final : public Regularizer {
public:
    Noser(const Options& options, const Context& context)
        : exponent_(options["exponent"].number()), shares_(shares(context.unknowns)),
          sensitivities_(context.sensitivities) {}

    Penalty evaluate(ConstVectorView deviation) const override {
        const std::scoped_lock lock(mutex_);
        if (curvature_.size() == 0) {
            const Eigen::ArrayXd density = sensitivities_().array() / shares_.array();
            // An unknown that the data cannot see must still be held.
            const Vector weights = shares_.array() * (density / density.maxCoeff()).max(1e-6).pow(2 * exponent_);
            curvature_ = sparseDiagonal(weights / weights.sum());
        }
        return quadraticPenalty(curvature_, deviation);
    }

private:
    double exponent_;
    Vector shares_;
    std::function<Vector()> sensitivities_;
    mutable std::mutex mutex_;
    mutable SparseMatrix curvature_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Regularizer, Noser>(
        "noser", "Prefers small changes, most where the data are most sensitive.",
        {option::number("exponent", "", "The power of diag(JᵀJ); 0 is Tikhonov.").between(0, 1).byDefault(0.5)});
}

} // namespace lenz
