#include <lenz/capabilities.hpp>
#include <lenz/plugin.hpp>

// Problems 1, 8 and 13 of Moré, Garbow and Hillstrom, "Testing unconstrained optimization software", as models whose
// target is zero. They have nothing but `solve`.

namespace lenz {
namespace {

class Classic : public ForwardModel, public HasTarget {
public:
    Classic(Vector start, Index terms)
        : channels_{.columns = {"term"}, .labels = Vector::LinSpaced(terms, 1, static_cast<double>(terms))} {
        parameters_.add({.name = "x", .start = std::move(start)});
    }

    const Layout& parameters() const final { return parameters_; }
    const Channels& channels() const final { return channels_; }
    ComplexVector target() const final { return ComplexVector::Zero(channels_.size()); }

    std::shared_ptr<const Solution> solve(ConstVectorView parameters) const final {
        auto solution = std::make_shared<Solution>();
        solution->data = terms(parameters);
        return solution;
    }

private:
    virtual Vector terms(ConstVectorView x) const = 0;

    Channels channels_;
    Layout parameters_;
};

class Rosenbrock final : public Classic {
public:
    Rosenbrock() : Classic(Eigen::Vector2d(-1.2, 1), 2) {}

private:
    Vector terms(ConstVectorView x) const override { return Eigen::Vector2d(10 * (x[1] - x[0] * x[0]), 1 - x[0]); }
};

class PowellSingular final : public Classic {
public:
    PowellSingular() : Classic(Eigen::Vector4d(3, -1, 0, 1), 4) {}

private:
    Vector terms(ConstVectorView x) const override {
        return Eigen::Vector4d(x[0] + 10 * x[1], std::sqrt(5) * (x[2] - x[3]), std::pow(x[1] - 2 * x[2], 2),
                               std::sqrt(10) * std::pow(x[0] - x[3], 2));
    }
};

class Bard final : public Classic {
public:
    Bard() : Classic(Eigen::Vector3d(1, 1, 1), 15) {}

private:
    Vector terms(ConstVectorView x) const override {
        const Eigen::Array<double, 15, 1> y{0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39,
                                            0.37, 0.58, 0.73, 0.96, 1.34, 2.10, 4.39};
        const Eigen::ArrayXd u = Eigen::ArrayXd::LinSpaced(15, 1, 15);
        return y - x[0] - u / ((16 - u) * x[1] + u.min(16 - u) * x[2]);
    }
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<ForwardModel, Rosenbrock>("rosenbrock", "A curved valley.");
    registrar.add<ForwardModel, PowellSingular>("powell-singular", "Its Jacobian is singular at the minimum.");
    registrar.add<ForwardModel, Bard>("bard", "A rational fit that leaves a residual.");
}

} // namespace lenz
