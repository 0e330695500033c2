#include <lenz/parametrization.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/vectorized.hpp>

// The C library's exp, of which that library has vector forms on this processor.
extern "C" {
#ifdef __x86_64__
#pragma omp declare simd notinbranch
#endif
[[gnu::const]] double vectorExp(double) noexcept __asm__("exp");
}

namespace lenz {
namespace {

/// Most of the work on a frame of a linear stream.
LENZ_VECTORIZED void exponentiate(const double* exponents, double factor, double* values, Index count) {
#pragma omp simd
    for (Index i = 0; i < count; ++i) values[i] = factor * vectorExp(exponents[i]);
}

/// x = ln(value / scale)
class Logarithm final : public Parametrization {
public:
    Logarithm(const Options& /*options*/, const Context& context) : block_(context.block) {
        if ((block_.start.array() <= 0).any() || (block_.upper.array() <= 0).any()) {
            throw Unsupported("it needs values above 0, and \"" + block_.name + "\" has others.");
        }
    }

    Block unknowns() const override {
        return {.start = fit(block_.start),
                .lower = logarithm(block_.lower),
                .upper = logarithm(block_.upper),
                .field = block_.field};
    }

    Vector values(ConstVectorView unknowns) const override {
        Vector result(unknowns.size());
        exponentiate(unknowns.data(), block_.scale, result.data(), result.size());
        return result;
    }

    SparseMatrix derivative(ConstVectorView unknowns) const override { return sparseDiagonal(values(unknowns)); }

    /// A value that is not positive, as a linear method may leave, becomes a small one.
    Vector fit(ConstVectorView values) const override {
        return logarithm((values.array() > 0).select(values, 1e-3 * block_.start));
    }

private:
    Vector logarithm(const Vector& values) const { return (values.array().max(0) / block_.scale).log(); }

    Block block_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Parametrization, Logarithm>("log", "The logarithm: values stay positive, and changes are relative.");
}

} // namespace lenz
