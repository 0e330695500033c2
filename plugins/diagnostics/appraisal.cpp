#include <lenz/diagnostic.hpp>
#include <lenz/log.hpp>
#include <lenz/registry.hpp>
#include <lenz/sdk/field_image.hpp>
#include <lenz/sdk/preconditioner.hpp>
#include <lenz/sdk/regularized_system.hpp>

#include <fmt/core.h>

#include <numeric>

namespace lenz {
namespace {

/// Examines a method's problem, linearized at its result and without its bounds, through the generalized singular
/// value decomposition of the Jacobian and the penalty.
class Appraisal : public Diagnostic {
public:
    Appraisal(const Options& /*options*/, const Context& context)
        : problem_(context.problem), solver_(context.registry.create<LinearSolver<double>>({})) {
        if (problem_ == nullptr) throw Unsupported("it examines a method's result, so it is for `lenz run`.");
    }

    void examine(const Iterate& point, double weight, State& state) const final {
        Penalty penalty = problem_->penalty(point.unknowns);
        if (!problem_->regularized()) {
            penalty.curvature = Preconditioner(problem_->unknowns(), penalty.curvature, *solver_).metric();
            penalty.gradient = penalty.curvature * (point.unknowns - problem_->unknowns().start());
        }
        const LinearFit fit(*problem_->linearize(point), point.residual);
        describe(RegularizedSystem(fit, penalty.curvature, penalty.gradient, *solver_), weight, state);
    }

protected:
    const Layout& unknowns() const { return problem_->unknowns(); }

    /// Adds a map of `values(block, its part of all)` for each image.
    template <class Values> void addMaps(const Map& style, const Vector& all, State& state, Values values) const {
        int count = 0;
        for (std::size_t b = 0; b < unknowns().blocks().size(); ++b) {
            const Block& block = unknowns().blocks()[b];
            if (!block.field || block.role != Role::Image) continue;
            const Map map{.name = count++ == 0 ? style.name : style.name + "_" + block.name,
                          .unit = style.unit,
                          .values = values(*block.field, Vector(unknowns().part(all, b)))};
            state.maps.push_back(onCells(map, *problem_, b, state.layout));
        }
    }

private:
    /// `weight` is 0 if the method has none.
    virtual void describe(const RegularizedSystem& system, double weight, State& state) const = 0;

    const Problem* problem_;
    std::shared_ptr<const LinearSolver<double>> solver_;
};

/// Descending, and only those that stand above rounding.
Vector generalizedValues(const RegularizedSystem& system) {
    const Vector& strengths = system.strengths();
    return strengths.tail((strengths.array() > 1e-14 * strengths.maxCoeff()).count()).reverse().cwiseSqrt();
}

Series numbered(std::string label, const Vector& values) {
    Series series{
        std::move(label), std::vector<double>(values.size()), {values.begin(), values.end()}, Series::Style::Points};
    std::iota(series.x.begin(), series.x.end(), 1);
    return series;
}

Series levelLine(std::string label, double level, Index count) {
    return {std::move(label), {1, static_cast<double>(count)}, {level, level}, Series::Style::Dashed, Series::grey};
}

class GeneralizedValues final : public Appraisal {
public:
    using Appraisal::Appraisal;

private:
    void describe(const RegularizedSystem& system, double weight, State& state) const override {
        const Vector values = generalizedValues(system);
        if (values.size() == 0) return;
        Plot plot{"generalized_values",
                  "Generalized singular values",
                  {"number", ""},
                  {"γ", "", true},
                  {numbered("", values)}};
        if (weight > 0) plot.series.push_back(levelLine("√weight", std::sqrt(weight), values.size()));
        state.plots.push_back(std::move(plot));
    }
};

class Picard final : public Appraisal {
public:
    using Appraisal::Appraisal;

private:
    void describe(const RegularizedSystem& system, double /*weight*/, State& state) const override {
        const Vector values = generalizedValues(system);
        if (values.size() == 0) return;
        const Vector amplitudes = system.amplitudes().tail(values.size()).reverse().cwiseAbs();
        state.plots.push_back(
            {"picard",
             "Picard plot",
             {"number", ""},
             {"size", "", true},
             {numbered("singular value γ", values), numbered("data |uᵀd|", amplitudes),
              numbered("image |uᵀd| / γ", amplitudes.cwiseQuotient(values)), levelLine("noise", 1, values.size())}});
        state.derived.push_back({"modes_above_noise", static_cast<double>((amplitudes.array() > 3).count())});
    }
};

/// A sample that is resolved to the part R shares its value with 1 / R times its volume. The side of that is a length
/// that does not depend on the mesh.
class Resolution final : public Appraisal {
public:
    using Appraisal::Appraisal;

private:
    void describe(const RegularizedSystem& system, double weight, State& state) const override {
        if (weight == 0) {
            logInfo("a method has no weight, so its resolution is left out.");
            return;
        }
        const Vector diagonal = system.resolution(weight);
        state.derived.push_back({"resolved_values", diagonal.sum()});
        addMaps({"resolution", "m"}, diagonal, state, [](const Field& field, const Vector& parts) -> Vector {
            const Eigen::ArrayXd density = parts.cwiseQuotient(field.weights).cwiseMax(1 / field.weights.sum());
            return density.pow(-1 / static_cast<double>(field.points.rows()));
        });
    }
};

class PosteriorDeviation final : public Appraisal {
public:
    PosteriorDeviation(const Options& options, const Context& context) : Appraisal(options, context) {
        if (unknowns().size() <= options["most_unknowns"].integer()) return;
        throw Unsupported(
            fmt::format("it takes a solve for each of {} unknowns, more than its \"most_unknowns\". Raise that, "
                        "or use a coarser parametrization.",
                        unknowns().size()));
    }

private:
    void describe(const RegularizedSystem& system, double weight, State& state) const override {
        if (weight == 0) {
            logInfo("a method has no weight, so its posterior deviation is left out.");
            return;
        }
        addMaps({"deviation", ""}, system.variances(weight).cwiseSqrt(), state,
                [](const Field&, const Vector& deviations) { return deviations; });
    }
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Diagnostic, GeneralizedValues>("generalized-values",
                                                 "Plots the singular values of the Jacobian against the penalty.");
    registrar.add<Diagnostic, Picard>("picard", "Plots how much of the data lies along each singular vector.");
    registrar.add<Diagnostic, Resolution>("resolution", "Maps the size of the smallest detail that is resolved.");
    registrar.add<Diagnostic, PosteriorDeviation>(
        "posterior-deviation",
        "Maps the standard deviation of the unknowns, with the penalty read as a Gaussian prior.",
        {option::integer("most_unknowns", "Beyond which it is refused: each takes a solve.")
             .atLeast(1)
             .byDefault(30000)});
}

} // namespace lenz
