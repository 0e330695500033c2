#include "findings.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/objects.hpp>

namespace lenz::monotonicity {

void Findings::addSet(Outcome& outcome, const PixelSet& set, Label label, double value) const {
    const auto labelled = [&](const Vector& parts) {
        std::vector<Label> labels;
        labels.reserve(parts.size());
        for (const double part : parts) labels.push_back(part >= 0.5 ? label : Label::Background);
        return labels;
    };
    outcome.labels = labelled(set);
    outcome.objects = objectsOf(*cells, labelled(shares * set), Vector::Constant(shares.rows(), value));
}

void Findings::addBounds(Outcome& outcome, const Bounds& bounds) const {
    for (const auto& [name, set] : {std::pair<std::string, Vector>("inner", bounds.inner), {"outer", bounds.outer}}) {
        outcome.maps.push_back({name, "", cells, shares * set});
        outcome.details.push_back(
            {name + "_size", cells->weights.dot(outcome.maps.back().values), cells->points.rows() == 3 ? "m³" : "m²"});
    }
    outcome.details.push_back({"undecided_pixels", (bounds.outer - bounds.inner).sum()});
    outcome.details.push_back({"signal_to_tolerance", bounds.signalToTolerance});
}

void Findings::addPosterior(Outcome& outcome, const Posterior& posterior) const {
    constexpr double stuck = 0.05;
    outcome.maps.push_back({"probability", "", cells, shares * posterior.probabilities});
    outcome.details.push_back({"noise_scale", posterior.noise});
    outcome.details.push_back({"partial_filling", posterior.partial});
    outcome.details.push_back({"acceptance", posterior.acceptance});
    if (posterior.acceptance < stuck)
        logWarning("monotonicity's chain rejected nearly all proposals, so its probabilities may be too sure. Take "
                   "more \"samples\", and compare another \"seed\".");
}

} // namespace lenz::monotonicity
