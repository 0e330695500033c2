#include "audits.hpp"

#include <lenz/log.hpp>

#include <fmt/core.h>

namespace lenz::audits {
namespace {

/// How far two sets of logarithms typically lie apart, but for a common shift.
double scatter(const Vector& first, const Vector& second) {
    const Vector differences = first - second;
    return (differences.array() - median(differences)).abs().mean();
}

Vector ascending(Vector values) {
    std::ranges::sort(values);
    return values;
}

/// Sizes follow mostly from where the sensors are, so those of a plain background foretell the measured ones.
class Agreement final : public Audit {
public:
    Quantities examine(const Subject& subject) const override {
        const Ratios ratios(subject);
        if (!ratios.telling()) return {};
        const double spread = scatter(ratios.predicted, Vector::Zero(ratios.predicted.size()));
        const double asLabelled = scatter(ratios.measured, ratios.predicted);
        const double asSorted = scatter(ascending(ratios.measured), ascending(ratios.predicted));
        const double scale = std::exp(median(ratios.measured - ratios.predicted));
        const double sameSign = (1 + ratios.signs.mean()) / 2;
        const auto hint = [&](const std::string& text) { logWarning(subject.data.source + ": " + text); };

        const bool positive = !subject.data.channels.complex && subject.measured.real().minCoeff() >= 0;
        if (spread > 0.3 && asLabelled > 0.7 * spread && asSorted < 0.3 * asLabelled) {
            hint("the values have the model's sizes, but in other rows. Check their order, and the model's protocol.");
        } else if (positive && sameSign > 0.1 && sameSign < 0.9) {
            hint("no value is negative, but many of the model's are. If they are magnitudes, set data.use to "
                 "\"amplitude\".");
        } else if (subject.gainMatters) {
            hintAtGain(scale, sameSign, hint);
        }
        return {{"ratio_to_model", scale}, {"same_sign_as_model", sameSign}};
    }

private:
    /// A background may be far off, but hardly by as much as a prefix of a unit.
    static void hintAtGain(double scale, double sameSign, const std::function<void(const std::string&)>& hint) {
        constexpr double suspect = 100;
        if (sameSign < 0.1) {
            hint("the values have the opposite sign to the model's. Check the polarity of the drive and the meter or, "
                 "if they are magnitudes, set data.use to \"amplitude\".");
        }
        if (scale > suspect || scale < 1 / suspect) {
            hint(fmt::format("the values are {:.3g} times the model's. Check their unit, the current, and the model's "
                             "materials and lengths.",
                             scale));
        }
    }
};

} // namespace

void declareAgreement(Registrar& registrar) {
    registrar.add<Audit, Agreement>("agreement", "Whether the data match the model in sign, scale and order.")
        .priority = 10;
}

} // namespace lenz::audits
