#include <lenz/plugin.hpp>
#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/penalties.hpp>

namespace lenz {
namespace {

/// ½ L² mean(|∇x|²), with L the extent of the field.
class Laplacian final : public Regularizer {
public:
    Laplacian(const Options& /*options*/, const Context& context) {
        const Field& field = fieldOf(context.unknowns);
        curvature_ = std::pow(extent(field), 2) / field.weights.sum() * gradientMatrix(field);
    }

    Penalty evaluate(ConstVectorView deviation) const override { return quadraticPenalty(curvature_, deviation); }

private:
    SparseMatrix curvature_;
};

} // namespace

LENZ_PLUGIN(registrar) { registrar.add<Regularizer, Laplacian>("laplacian", "Prefers smooth images."); }

} // namespace lenz
