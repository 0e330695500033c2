#include "support/decay_model.hpp"

#include <lenz/algorithm.hpp>

namespace lenz::test {
namespace {

std::atomic<int> solveCount = 0;

class Decay final : public ForwardModel, public HasTarget {
public:
    explicit Decay(const Options& options) : turning_(options["turning"].number()) {
        channels_ = {
            .columns = {"t"}, .labels = Vector::LinSpaced(10, 0, 9), .complex = turning_ != 0, .quantity = "signal"};
        parameters_.add({.name = "amplitude", .start = Vector::Ones(1)});
        parameters_.add({.name = "rate", .start = Vector::Ones(1), .lower = Vector::Zero(1)});
        parameters_.add({.name = "offset", .role = Role::Fixed, .start = Vector::Zero(1), .spread = 1e3});
    }

    const Layout& parameters() const override { return parameters_; }
    const Channels& channels() const override { return channels_; }
    ComplexVector target() const override { return solve(Eigen::Vector3d(5, 0.25, 0))->data; }

    std::shared_ptr<const Solution> solve(ConstVectorView parameters) const override {
        ++solveCount;
        if (parameters[1] > 10) throw Infeasible("the rate is above 10.");
        auto solution = std::make_shared<Solution>();
        solution->data =
            parameters[0] * (Complex(-parameters[1], turning_) * channels_.labels.array()).exp() + parameters[2];
        return solution;
    }

private:
    double turning_;
    Layout parameters_;
    Channels channels_;
};

/// Throws something that is no std::exception, after one iterate.
class Breaking final : public Algorithm {
public:
    Outcome run(const Problem& problem, Monitor& monitor) const override {
        monitor.record(problem.evaluate(problem.start()));
        throw 42; // NOLINT(bugprone-std-exception-baseclass): that is the fault under test.
    }
};

} // namespace

int decaySolves() { return solveCount; }

std::string decayPipeline() {
    Registrar registrar;
    registrar.add<ForwardModel, Decay>("decay", "", {option::number("turning", "", "").byDefault(0)});
    registrar.add<Algorithm, Breaking>("breaking", "");
    registry().add(registrar);
    return R"({"lenz": 1, "model": "decay", "truth": {"values": {"amplitude": 3, "rate": 0.4}},
               "methods": [{"name": "fit", "algorithm": {"type": "gauss-newton", "tolerance": 1e-12}}]})";
}

} // namespace lenz::test
