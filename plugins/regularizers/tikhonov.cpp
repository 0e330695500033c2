#include <lenz/plugin.hpp>
#include <lenz/sdk/penalties.hpp>

namespace lenz {
namespace {

/// ½ mean(x²)
class Tikhonov final : public Regularizer {
public:
    Tikhonov(const Options& /*options*/, const Context& context)
        : curvature_(sparseDiagonal(shares(context.unknowns))) {}

    Penalty evaluate(ConstVectorView deviation) const override { return quadraticPenalty(curvature_, deviation); }

private:
    SparseMatrix curvature_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Regularizer, Tikhonov>("tikhonov", "Prefers small changes from the background.");
}

} // namespace lenz
