#include <lenz/plugin.hpp>
#include <lenz/sdk/parallel.hpp>
#include <lenz/sensitivity.hpp>

namespace {

using namespace lenz;

/// Differences of second order from one side: (4 f(x + h) − f(x + 2h) − 3 f(x)) / 2h.
class OneSided final : public Sensitivity {
public:
    OneSided(const Options& options, const Context& context)
        : solve_(context.solve), complex_(context.model.channels().complex), step_(options["step"].number()) {}

    /// A column for each unknown, which moves the model's parameters along its own direction.
    std::shared_ptr<const Jacobian> jacobian(const Point& point) override {
        const Vector here = stack(point.solution->data, complex_);
        Matrix matrix(here.size(), point.directions.cols());
        parallelFor(matrix.cols(), [&](Index j) {
            const Vector direction = point.directions.col(j);
            const auto dataAt = [&](double step) {
                return stack(solve_(point.parameters + step * direction)->data, complex_);
            };
            matrix.col(j) = (4 * dataAt(step_) - dataAt(2 * step_) - 3 * here) / (2 * step_);
        });
        return denseJacobian(std::move(matrix));
    }

private:
    std::function<std::shared_ptr<const Solution>(ConstVectorView)> solve_;
    bool complex_;
    double step_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Sensitivity, OneSided>(
        "@NAME@", "Finite differences of second order, from one side.",
        {option::number("step", "", "The change of an unknown.").positive().byDefault(1e-5)});
}
