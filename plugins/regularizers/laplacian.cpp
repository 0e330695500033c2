#include <lenz/plugin.hpp>
#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/penalties.hpp>

namespace lenz {
namespace {

/// ½ L² mean(|∇x|²) or, of order 2, ½ L⁴ mean((Δx)²), with L the extent of the field.
class Laplacian final : public Regularizer {
public:
    Laplacian(const Options& options, const Context& context) {
        const Field& field = fieldOf(context.unknowns);
        const SparseMatrix gradient = std::pow(extent(field), 2) * gradientMatrix(field);
        curvature_ = gradient / field.weights.sum();
        if (options["order"].integer() == 2)
            curvature_ = curvature_ * SparseMatrix(sparseDiagonal(field.weights.cwiseInverse()) * gradient);
    }

    Penalty evaluate(ConstVectorView deviation) const override { return quadraticPenalty(curvature_, deviation); }

private:
    SparseMatrix curvature_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Regularizer, Laplacian>(
        "laplacian", "Prefers smooth images.",
        {option::integer("order", "Of the derivative that costs: 1 for the slope, 2 for the Laplacian.")
             .between(1, 2)
             .byDefault(1)});
}

} // namespace lenz
