#include <lenz/diagnostic.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/field_image.hpp>
#include <lenz/sdk/phases.hpp>

#include <algorithm>

namespace lenz {
namespace {

/// Σ_i weights_i |J_ij| for each column j. J is never whole in memory but for its core.
Vector absoluteSums(const Jacobian& jacobian, const Vector& weights) {
    constexpr Index batch = 256;
    const Jacobian::Factors factors = jacobian.factors();
    Vector sums(jacobian.columns());
    for (Index first = 0; first < sums.size(); first += batch) {
        const Index count = std::min(batch, sums.size() - first);
        const Matrix part = factors.mixing * factors.core.middleCols(first, count);
        sums.segment(first, count) = part.cwiseAbs().transpose() * weights;
    }
    return sums;
}

/// A sample at the rim of an image may also stand for what lies beyond, so it gets no more than its neighbours have.
Vector withoutRim(const Vector& density, const Field& field) {
    Vector least = density;
    Eigen::VectorXi links = Eigen::VectorXi::Zero(density.size());
    for (const Field::Link& link : field.links) {
        least[link.first] = std::min(least[link.first], density[link.second]);
        least[link.second] = std::min(least[link.second], density[link.first]);
        ++links[link.first];
        ++links[link.second];
    }
    return (links.array() < links.maxCoeff()).select(least, density);
}

/// How much the data respond to each place: the sum of the sizes of their sensitivities, per area or volume.
class Coverage final : public Diagnostic {
public:
    Coverage(const Options& /*options*/, const Context& context)
        : model_(context.model), exact_(dynamic_cast<const Differentiable*>(&model_)), problem_(context.problem) {
        if (std::ranges::none_of(model_.parameters().blocks(),
                                 [](const Block& block) { return block.field != nullptr; }))
            throw Unsupported("the model has no image.");
        if (problem_ == nullptr && exact_ == nullptr) throw Unsupported("the model has no exact derivative.");
    }

    void examine(const Iterate& point, double /*weight*/, State& state) const override {
        const std::optional<std::size_t> image = state.imageBlock();
        if (!image) return;
        const Block& block = state.layout.blocks()[*image];
        const Layout& layout = problem_ != nullptr ? problem_->unknowns() : state.layout;
        const auto own = std::ranges::find(layout.blocks(), block.name, &Block::name);
        if (own == layout.blocks().end() || !own->field) return;
        const std::size_t place = own - layout.blocks().begin();
        const Vector all = problem_ != nullptr ? inErrors(point) : relative(point);
        const Vector sums = layout.part(all, place);
        const Map map{.name = "coverage",
                      .unit = block.field->points.rows() == 2 ? "1/m²" : "1/m³",
                      .field = block.field,
                      .values = withoutRim(sums.cwiseQuotient(own->field->weights), *own->field),
                      .fades = problem_ != nullptr};
        state.maps.push_back(problem_ != nullptr ? onCells(map, *problem_, place, state.layout) : map);
    }

private:
    /// The data count in their errors, and the image in its unknowns.
    Vector inErrors(const Iterate& point) const {
        Vector weights = Vector::Zero(point.residual.size());
        weights.head(problem_->dataCount()).setOnes();
        return absoluteSums(*problem_->linearize(point), weights);
    }

    /// A simulation has neither, so both count in their own sizes.
    Vector relative(const Iterate& point) const {
        const Vector sizes = point.solution->data.cwiseAbs().replicate(model_.channels().complex ? 2 : 1, 1);
        const Vector weights = (sizes.array() > 0).select(sizes.cwiseInverse(), 0);
        Vector sums = absoluteSums(*exact_->derivative(point.solution), weights);
        const Layout& layout = model_.parameters();
        for (std::size_t b = 0; b < layout.blocks().size(); ++b) {
            layout.part(sums, b).array() *= layout.part(point.parameters, b).array().unaryExpr([&](double value) {
                return contrastSlope(layout.blocks()[b], value);
            });
        }
        return sums;
    }

    const ForwardModel& model_;
    const Differentiable* exact_;
    const Problem* problem_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Diagnostic, Coverage>("coverage", "A map of how much the data see of each place. Images fade by it.");
}

} // namespace lenz
