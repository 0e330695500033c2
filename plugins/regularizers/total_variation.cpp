#include <lenz/plugin.hpp>
#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/penalties.hpp>

namespace lenz {
namespace {

/// L mean(|∇x|), with L the extent of the field: Σ area · |jump| over the faces, with the corner at 0 rounded.
/// The curvature is that of the parabola that touches the penalty from above (lagged diffusivity).
class TotalVariation final : public Regularizer {
public:
    TotalVariation(const Options& options, const Context& context)
        : field_(fieldOf(context.unknowns)), scale_(extent(field_) / field_.weights.sum()),
          roundingSlope_(options["smoothing"].number() / extent(field_)) {}

    Penalty evaluate(ConstVectorView deviation) const override {
        Penalty penalty;
        Vector strengths(std::ssize(field_.links));
        Index next = 0;
        for (const Field::Link& link : field_.links) {
            const double rounding = roundingSlope_ * link.distance;
            const double jump = std::hypot(deviation[link.first] - deviation[link.second], rounding);
            penalty.value += scale_ * link.area * (jump - rounding);
            strengths[next++] = scale_ * link.area / jump;
        }
        penalty.curvature = linkMatrix(field_, strengths);
        penalty.gradient = penalty.curvature * deviation;
        return penalty;
    }

private:
    Field field_;
    double scale_;
    double roundingSlope_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Regularizer, TotalVariation>(
        "tv", "Total variation: prefers flat regions with sharp edges.",
        {option::number("smoothing", "", "Slopes below this change across the whole image are penalized quadratically.")
             .positive()
             .byDefault(0.05)});
}

} // namespace lenz
