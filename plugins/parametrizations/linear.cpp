#include <lenz/parametrization.hpp>
#include <lenz/plugin.hpp>

namespace lenz {
namespace {

/// x = value / scale
class Linear final : public Parametrization {
public:
    Linear(const Options& /*options*/, const Context& context) : block_(context.block) {}

    Block unknowns() const override {
        return {.start = fit(block_.start),
                .lower = fit(block_.lower),
                .upper = fit(block_.upper),
                .field = block_.field,
                .harmonics = block_.harmonics};
    }

    Vector values(ConstVectorView unknowns) const override {
        // An unknown on its bound gives exactly the value's bound, whatever the rounding.
        const auto x = unknowns.array();
        return (x == fit(block_.lower).array())
            .select(block_.lower, (x == fit(block_.upper).array()).select(block_.upper, block_.scale * unknowns));
    }

    SparseMatrix derivative(ConstVectorView unknowns) const override {
        return sparseDiagonal(Vector::Constant(unknowns.size(), block_.scale));
    }

    Vector fit(ConstVectorView values) const override { return values / block_.scale; }

private:
    Block block_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Parametrization, Linear>("linear", "The values themselves, in units of their typical size.")
        .priority = 10;
}

} // namespace lenz
