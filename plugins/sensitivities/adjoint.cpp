#include <lenz/capabilities.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sensitivity.hpp>

namespace lenz {
namespace {

class Adjoint final : public Sensitivity {
public:
    Adjoint(const Options& /*options*/, const Context& context)
        : model_(dynamic_cast<const Differentiable*>(&context.model)) {
        if (model_ == nullptr) throw Unsupported("the model has no exact derivative.");
    }

    std::shared_ptr<const Jacobian> jacobian(const Point& point) override {
        return product(model_->derivative(point.solution), point.directions);
    }

private:
    const Differentiable* model_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Sensitivity, Adjoint>("adjoint", "The model's own exact derivative.").priority = 20;
}

} // namespace lenz
