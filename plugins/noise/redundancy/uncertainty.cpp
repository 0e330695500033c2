#include "uncertainty.hpp"

#include <lenz/registry.hpp>

#include <fmt/core.h>

namespace lenz::redundancy {

Option Uncertainty::declaration() {
    const auto part = [](const char* name, const char* help) {
        return option::number(name, "", help).atLeast(0).byDefault(0);
    };
    return option::object("uncertain",
                          "Parameters, by name, whose small errors count as noise. The parts add in quadrature.",
                          {part("relative", "The standard deviation of each, as a fraction of its value."),
                           part("absolute", "In its unit."),
                           part("common", "That of a change of all together, as a fraction of their values."),
                           option::number("length", "m", "For a field: its errors are smooth over this distance.")
                               .positive()
                               .optional()})
        .map()
        .optional();
}

Uncertainty::Uncertainty(const Options& options, const NoiseContext& context)
    : solver_(context.registry.create<LinearSolver<double>>({})) {
    for (const auto& [name, sizes] : options.members()) {
        const std::size_t index = context.parameters.find(name, sizes);
        const Block& block = context.parameters.blocks()[index];
        Doubt& doubt =
            doubts_.emplace_back(Doubt{context.parameters.offset(index), block.size(), sizes["relative"].number(),
                                       sizes["absolute"].number(), sizes["common"].number()});
        if (sizes["length"].given() != (block.field != nullptr))
            throw sizes["length"].error(block.field ? "is required for a field."
                                                    : "is for a field, and these are plain values.");
        if (!block.field) continue;
        const Options matern =
            context.registry.parse(fmt::format(R"({{"type": "matern", "length": {}}})", sizes["length"].number()),
                                   option::component("", "", Regularizer::kind));
        doubt.correlation = context.registry.create<Regularizer>(matern, {context.registry, block, {}});
    }
}

Matrix Uncertainty::covariance(const Matrix& jacobian, const Vector& parameters) const {
    Matrix sum = Matrix::Zero(jacobian.rows(), jacobian.rows());
    for (const Doubt& doubt : doubts_) {
        const auto values = parameters.segment(doubt.first, doubt.count);
        const auto slopes = jacobian.middleCols(doubt.first, doubt.count);
        const Vector deviations = ((doubt.relative * values).array().square() + doubt.absolute * doubt.absolute).sqrt();
        const Matrix effects = deviations.asDiagonal() * slopes.transpose();
        if (doubt.correlation) {
            const SparseMatrix precision = doubt.correlation->evaluate(Vector::Zero(doubt.count)).curvature;
            sum += effects.transpose() * solver_->factorize(precision)->solve(effects);
        } else {
            sum += effects.transpose() * effects;
        }
        const Vector together = doubt.common * (slopes * values);
        sum += together * together.transpose();
    }
    return sum;
}

} // namespace lenz::redundancy
