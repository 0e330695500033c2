#include <lenz/plugin.hpp>
#include <lenz/sdk/penalties.hpp>

namespace {

using namespace lenz;

/// The mean of √(x² + s²) − s, which prefers few changes from the background to many small ones.
class Sparsity final : public Regularizer {
public:
    Sparsity(const Options& options, const Context& context)
        : shares_(shares(context.unknowns)), smoothing_(options["smoothing"].number()) {}

    /// Each sample counts by its size, so that the penalty does not depend on the mesh. The curvature is that of the
    /// parabola that touches the penalty from above.
    Penalty evaluate(ConstVectorView deviation) const override {
        const Vector sizes = (deviation.array().square() + smoothing_ * smoothing_).sqrt();
        const Vector stiffness = shares_.cwiseQuotient(sizes);
        return {.value = shares_.dot(sizes) - smoothing_,
                .gradient = stiffness.cwiseProduct(deviation),
                .curvature = sparseDiagonal(stiffness)};
    }

private:
    Vector shares_;
    double smoothing_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Regularizer, Sparsity>(
        "@NAME@", "Prefers few changes from the background.",
        {option::number("smoothing", "", "Changes below this are penalized quadratically.").positive().byDefault(0.1)});
}
