#include "audits.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/reciprocal_pairs.hpp>

#include <fmt/core.h>

namespace lenz::audits {
namespace {

/// The error of a pair is the difference of its values over the mean of their moduli.
class Reciprocity final : public Audit {
public:
    Quantities examine(const Subject& subject) const override {
        constexpr double poor = 0.1;
        const auto* model = dynamic_cast<const Reciprocal*>(&subject.model);
        if (model == nullptr) return {};
        const Dataset& data = subject.data;
        const std::vector<ReciprocalPair> pairs = reciprocalPairs(*model, data.channels.labels);
        if (pairs.empty()) return {};

        const bool signless = !data.part.empty();
        Vector errors(pairs.size());
        for (Index i = 0; i < errors.size(); ++i) {
            const Complex first = data.values(pairs[i].first);
            const Complex second = (signless ? 1 : pairs[i].sign) * data.values(pairs[i].second);
            errors[i] = first == second ? 0 : 2 * std::abs(first - second) / (std::abs(first) + std::abs(second));
        }
        if (median(errors) > poor) {
            logWarning(fmt::format("{}: reciprocal measurements typically differ by {:.0f}%. Check the order of the "
                                   "values, their labels and signs, and the contacts.",
                                   data.source, 100 * median(errors)));
        }
        return {{"reciprocal_pairs", static_cast<double>(pairs.size())},
                {"reciprocity_error", median(errors)},
                {"worst_reciprocity_error", errors.maxCoeff()}};
    }
};

} // namespace

void declareReciprocity(Registrar& registrar) {
    registrar.add<Audit, Reciprocity>("reciprocity", "How far reciprocal measurements differ.").priority = 30;
}

} // namespace lenz::audits
