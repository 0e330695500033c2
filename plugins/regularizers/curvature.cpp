#include <lenz/plugin.hpp>
#include <lenz/sdk/penalties.hpp>

namespace lenz {
namespace {

/// ½ mean(x″²) of a periodic function x(φ) = Σ x_n cos nφ or sin nφ, which is ¼ Σ n⁴ x_n².
class Curvature final : public Regularizer {
public:
    Curvature(const Options& /*options*/, const Context& context)
        : curvature_(sparseDiagonal(context.unknowns.harmonics.array().pow(4) / 2)) {
        if (context.unknowns.harmonics.size() != context.unknowns.size()) {
            throw Unsupported("it needs the coefficients of a Fourier series, and \"" + context.unknowns.name +
                              "\" is none.");
        }
    }

    Penalty evaluate(ConstVectorView deviation) const override { return quadraticPenalty(curvature_, deviation); }

private:
    SparseMatrix curvature_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Regularizer, Curvature>("curvature", "Prefers smooth outlines: for a Fourier series.");
}

} // namespace lenz
