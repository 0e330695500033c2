#include <lenz/plugin.hpp>
#include <lenz/sdk/parallel.hpp>
#include <lenz/sensitivity.hpp>

namespace lenz {
namespace {

class FiniteDifference final : public Sensitivity {
public:
    FiniteDifference(const Options& options, const Context& context)
        : model_(context.model), solve_(context.solve), lower_(model_.parameters().lower()),
          upper_(model_.parameters().upper()), step_(options["step"].number()), central_(options["central"].boolean()) {
    }

    std::shared_ptr<const Jacobian> jacobian(const Point& point) override {
        const Vector here = stack(point.solution->data, model_.channels().complex);
        Matrix matrix(here.size(), point.directions.cols());
        parallelFor(matrix.cols(), [&](Index j) {
            const Vector change = step_ * point.directions.col(j);
            const std::optional<Vector> ahead = dataAt(point.parameters + change);
            const std::optional<Vector> behind = central_ || !ahead ? dataAt(point.parameters - change) : std::nullopt;
            if (!ahead && !behind) throw Infeasible("the model has no solution on either side of a finite difference.");
            matrix.col(j) = (ahead.value_or(here) - behind.value_or(here)) / (ahead && behind ? 2 * step_ : step_);
        });
        return denseJacobian(std::move(matrix));
    }

private:
    std::optional<Vector> dataAt(const Vector& parameters) const {
        if ((parameters.array() < lower_.array() || parameters.array() > upper_.array()).any()) return std::nullopt;
        try {
            return stack(solve_(parameters)->data, model_.channels().complex);
        } catch (const Infeasible&) {
            return std::nullopt;
        }
    }

    const ForwardModel& model_;
    std::function<std::shared_ptr<const Solution>(ConstVectorView)> solve_;
    Vector lower_;
    Vector upper_;
    double step_;
    bool central_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar
        .add<Sensitivity, FiniteDifference>(
            "finite-difference", "Solves the model again for each unknown. It works with any model.",
            {option::number("step", "", "The change of an unknown.").positive().byDefault(1e-5),
             option::boolean("central", "Step both ways where the bounds allow: twice the work, and more digits.")
                 .byDefault(true)})
        .priority = 10;
}

} // namespace lenz
