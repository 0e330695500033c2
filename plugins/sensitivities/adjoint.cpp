#include <lenz/capabilities.hpp>
#include <lenz/guard.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sensitivity.hpp>

namespace lenz {
namespace {

class Adjoint final : public Sensitivity {
public:
    Adjoint(const Options& /*options*/, const Context& context)
        : model_(dynamic_cast<const Differentiable*>(&context.model)), guard_(context.model),
          parts_(context.model.channels().complex ? 2 : 1) {
        if (model_ == nullptr) throw Unsupported("the model has no exact derivative.");
    }

    std::shared_ptr<const Jacobian> jacobian(const Point& point) override {
        return guard_.watch(guard_([&] { return product(model_->derivative(point.solution), point.directions); }),
                            parts_ * point.solution->data.size(), point.directions.cols());
    }

private:
    const Differentiable* model_;
    Guard guard_;
    Index parts_; ///< Of each datum.
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Sensitivity, Adjoint>("adjoint", "The model's own exact derivative.").priority = 20;
}

} // namespace lenz
