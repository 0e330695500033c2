#include <lenz/capabilities.hpp>
#include <lenz/jacobian.hpp>
#include <lenz/plugin.hpp>

namespace {

using namespace lenz;

/// The voltage of eddy currents that die away after a pulse: amplitude · exp(−time / lifetime).
class Decay final : public ForwardModel, public Differentiable {
public:
    explicit Decay(const Options& options) {
        const std::vector<double> times = options["times"].numbers();
        channels_ = {.columns = {"time"},
                     .labels = Vector::Map(times.data(), std::ssize(times)),
                     .quantity = "voltage",
                     .unit = "V",
                     .columnUnits = {"s"}};
        const auto add = [&](const char* name, const char* unit) {
            const double start = options[name].number();
            parameters_.add({.name = name,
                             .unit = unit,
                             .start = Vector::Constant(1, start),
                             .scale = start,
                             .parametrization = "log"});
        };
        add("amplitude", "V");
        add("lifetime", "s");
    }

    const Layout& parameters() const override { return parameters_; }
    const Channels& channels() const override { return channels_; }

    /// It may be called from several threads at once.
    std::shared_ptr<const Solution> solve(ConstVectorView parameters) const override {
        const double amplitude = parameters[0];
        const double lifetime = parameters[1];
        if (lifetime <= 0) throw Infeasible("the lifetime must be above 0.");
        auto answer = std::make_shared<Answer>();
        answer->data.resize(channels_.size());
        answer->slopes.resize(channels_.size(), 2);
        for (Index i = 0; i < channels_.size(); ++i) {
            const double time = channels_.labels(i, 0);
            const double share = std::exp(-time / lifetime);
            answer->data[i] = amplitude * share;
            answer->slopes(i, 0) = share;
            answer->slopes(i, 1) = amplitude * share * time / (lifetime * lifetime);
        }
        return answer;
    }

    /// Without this and the base Differentiable, methods take finite differences.
    std::shared_ptr<const Jacobian> derivative(const std::shared_ptr<const Solution>& solution) const override {
        return denseJacobian(dynamic_cast<const Answer&>(*solution).slopes);
    }

private:
    struct Answer : Solution {
        Matrix slopes; ///< Of the data, by each parameter.
    };

    Layout parameters_;
    Channels channels_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<ForwardModel, Decay>("@NAME@", "The decay of eddy currents after a pulse.",
                                       {option::number("times", "s", "When the voltage is sampled.").atLeast(0).list(2),
                                        option::number("amplitude", "V", "A first guess.").positive().byDefault(1),
                                        option::number("lifetime", "s", "A first guess.").positive().byDefault(0.001)});
}
