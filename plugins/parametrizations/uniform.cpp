#include <lenz/parametrization.hpp>
#include <lenz/plugin.hpp>

namespace lenz {
namespace {

/// value = background · exp(x), with one x for the whole block.
class Uniform final : public Parametrization {
public:
    Uniform(const Options& /*options*/, const Context& context) : block_(context.block) {
        if ((block_.start.array() <= 0).any()) {
            throw Unsupported("it scales a background above 0, and \"" + block_.name + "\" has other values.");
        }
    }

    Block unknowns() const override {
        const double lowest = block_.lower.cwiseQuotient(block_.start).maxCoeff();
        const double highest = block_.upper.cwiseQuotient(block_.start).minCoeff();
        return {.start = Vector::Zero(1),
                .lower = Vector::Constant(1, std::log(std::max(lowest, 0.0))),
                .upper = Vector::Constant(1, std::log(std::max(highest, 0.0)))};
    }

    Vector values(ConstVectorView unknowns) const override { return std::exp(unknowns[0]) * block_.start; }
    SparseMatrix derivative(ConstVectorView unknowns) const override { return values(unknowns).sparseView(); }

    Vector fit(ConstVectorView values) const override {
        const Vector weights = block_.field ? block_.field->weights : Vector::Ones(block_.size());
        return Vector::Constant(1, std::log(weights.dot(values) / weights.dot(block_.start)));
    }

private:
    Block block_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Parametrization, Uniform>("uniform", "One factor on the whole background, to find its level.");
}

} // namespace lenz
