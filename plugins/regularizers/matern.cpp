#include <lenz/plugin.hpp>
#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/penalties.hpp>

#include <numbers>

namespace lenz {
namespace {

/// The precision of a Matérn field of variance 1, in the sparse form of Lindgren, Rue and Lindström: x solves
/// (κ² − Δ)^(order/2) x = white noise, and has the smoothness ν = order − d/2, with κ = √(2ν) / length.
class Matern final : public Regularizer {
public:
    Matern(const Options& options, const Context& context) {
        const Field& field = fieldOf(context.unknowns);
        const int order = options["order"].integer();
        const double halfDimension = static_cast<double>(field.points.rows()) / 2;
        const double smoothness = order - halfDimension;
        const double kappa = std::sqrt(2 * smoothness) / options["length"].numberOr(0.15 * extent(field));
        const double variance = std::tgamma(smoothness) / std::tgamma(order) /
                                std::pow(4 * std::numbers::pi, halfDimension) / std::pow(kappa, 2 * smoothness);

        const SparseMatrix helmholtz = sparseDiagonal(kappa * kappa * field.weights) + gradientMatrix(field);
        const SparseMatrix factor = sparseDiagonal(field.weights.cwiseInverse()) * helmholtz;
        precision_ = variance * helmholtz;
        for (int power = 1; power < order; ++power) precision_ = precision_ * factor;
    }

    Penalty evaluate(ConstVectorView deviation) const override { return quadraticPenalty(precision_, deviation); }

private:
    SparseMatrix precision_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Regularizer, Matern>(
        "matern", "A Gaussian prior with a correlation length. Its weight is 1 / variance.",
        {option::number("length", "m", "The correlation length; by default, 0.15 of the image's extent.")
             .positive()
             .optional(),
         option::integer("order", "The smoothness is this, less half the dimension.").between(2, 3).byDefault(2)});
}

} // namespace lenz
