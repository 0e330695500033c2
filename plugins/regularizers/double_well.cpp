#include <lenz/plugin.hpp>
#include <lenz/sdk/penalties.hpp>

namespace lenz {
namespace {

/// mean(|x| · |level − |x|| / level), with the corners rounded. It has wells at 0 and at ±level, and is not convex.
/// The curvature is that of the parabola that touches each factor's corner from above, with the other factor held.
class DoubleWell final : public Regularizer {
public:
    DoubleWell(const Options& options, const Context& context)
        : shares_(shares(context.unknowns)), level_(options["level"].number()),
          smoothing_(options["smoothing"].number()) {}

    Penalty evaluate(ConstVectorView deviation) const override {
        const Eigen::ArrayXd fromZero = (deviation.array().square() + smoothing_ * smoothing_).sqrt();
        const Eigen::ArrayXd beyond = fromZero - level_;
        const Eigen::ArrayXd fromLevel = (beyond.square() + smoothing_ * smoothing_).sqrt();
        const Eigen::ArrayXd weights = shares_.array() / level_;
        return {(weights * (fromZero * fromLevel - smoothing_ * std::hypot(level_ - smoothing_, smoothing_))).sum(),
                weights * deviation.array() * (fromLevel / fromZero + beyond / fromLevel),
                sparseDiagonal(weights * (fromLevel / fromZero + fromZero / fromLevel))};
    }

private:
    Vector shares_;
    double level_;
    double smoothing_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Regularizer, DoubleWell>(
        "double-well", "Prefers the background or a full contrast to anything between. Add it to tv in a sum.",
        {option::number("level", "", "The full contrast, of either sign, in the unknowns.").positive().byDefault(1),
         option::number("smoothing", "", "Distances from a well below this are penalized quadratically.")
             .positive()
             .byDefault(0.05)});
}

} // namespace lenz
