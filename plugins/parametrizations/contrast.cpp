#include <lenz/parametrization.hpp>
#include <lenz/plugin.hpp>

namespace lenz {
namespace {

/// x = (value − background) / (value + background), which is −1 for an insulator and +1 for a perfect conductor.
/// It is the strength with which a disc scatters, so data are nearly linear in it, and extreme objects cost a penalty
/// no more than strong ones.
class Contrast final : public Parametrization {
public:
    Contrast(const Options& options, const Context& context)
        : block_(context.block), limit_(options["most_contrast"].number()) {
        if ((block_.start.array() <= 0).any()) {
            throw Unsupported("it needs a background above 0, and \"" + block_.name + "\" has other values.");
        }
    }

    Block unknowns() const override {
        return {.start = Vector::Zero(block_.size()),
                .lower = fit(block_.lower),
                .upper = fit(block_.upper),
                .field = block_.field};
    }

    Vector values(ConstVectorView unknowns) const override {
        return block_.start.array() * (1 + unknowns.array()) / (1 - unknowns.array());
    }

    SparseMatrix derivative(ConstVectorView unknowns) const override {
        return sparseDiagonal(2 * block_.start.array() / (1 - unknowns.array()).square());
    }

    Vector fit(ConstVectorView values) const override {
        return (1 - 2 / (1 + values.array().max(0) / block_.start.array())).max(-limit_).min(limit_);
    }

private:
    Block block_;
    double limit_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Parametrization, Contrast>(
        "contrast", "(value − background) / (value + background): suits objects of very high contrast.",
        {option::number("most_contrast", "", "The largest size of the contrast; 0.95 is a ratio of 39.")
             .between(0.01, 0.999999)
             .byDefault(0.95)});
}

} // namespace lenz
