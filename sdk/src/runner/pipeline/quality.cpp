#include "quality.hpp"

#include "../fit/comparison.hpp"

#include <lenz/audit.hpp>
#include <lenz/guard.hpp>

namespace lenz {
namespace {

/// Leaves the subject as it is if there is nothing to compare: each method may name a part and a start of its own.
void predictFor(Audit::Subject& subject, const Registry& registry, const Experiment& experiment, Account& account) {
    const ForwardModel& model = subject.model;
    Dataset plain = subject.data;
    plain.errors = {};
    try {
        const Comparison comparison(
            registry, {model.channels(), experiment.measurements.channels, plain, experiment.options["use"]});
        const DataFit fit = comparison.fit(account.solveShared(model.parameters().start())->data);
        subject.measured = unstack(fit.measured, fit.complex);
        subject.predicted = unstack(fit.predicted, fit.complex);
    } catch (const std::runtime_error&) { // NOLINT(bugprone-empty-catch): a method that meets the fault reports it.
    }
}

Quantities auditFrame(const Dataset& frame, bool gainMatters, const Registry& registry, const Experiment& experiment,
                      Account* account) {
    Audit::Subject subject{.model = *experiment.model, .data = frame, .gainMatters = gainMatters};
    if (account != nullptr) predictFor(subject, registry, experiment, *account);
    Quantities figures;
    for (const std::string& name : registry.defaults(Audit::kind)) {
        const auto audit = registry.createNamed<Audit>(name);
        std::ranges::move(Guard(*audit)([&] { return audit->examine(subject); }), std::back_inserter(figures));
    }
    return figures;
}

} // namespace

Quality assessQuality(const Registry& registry, const Experiment& experiment, Account* account) {
    const Measurements& measurements = experiment.measurements;
    Quality quality{measurements.data.omissions};
    if (!experiment.measured) return quality;
    const std::vector<Dataset>& references = measurements.references;
    quality.figures = auditFrame(measurements.data, references.empty(), registry, experiment, account);
    if (references.empty()) return quality;
    const bool subtracts = references.size() == 1 && !experiment.options["change"].given();
    for (Quantity& figure : auditFrame(references.front(), subtracts, registry, experiment, account))
        quality.figures.push_back({"reference_" + figure.name, std::move(figure.value), figure.unit});
    return quality;
}

} // namespace lenz
