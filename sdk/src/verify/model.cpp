#include "derivatives.hpp"

#include "../runner/checked.hpp"

#include <lenz/memory.hpp>
#include <lenz/sdk/reciprocal_pairs.hpp>

#include <fmt/format.h>

#include <set>

namespace lenz {
namespace conformance {
namespace {

using Labels = std::vector<double>;

Labels labelsOf(const Vector& row) { return {row.begin(), row.end()}; }

std::string channelName(const Channels& channels, Index channel) {
    return fmt::format("{} = {:.6g}", fmt::join(channels.columns, ","),
                       fmt::join(labelsOf(channels.labels.row(channel)), ","));
}

RowName stackedRowNames(const Channels& channels) {
    return [&channels](Index row) {
        const char* part = row < channels.size() ? "real part" : "imaginary part";
        return fmt::format("the {} at {}", channels.complex ? part : "value",
                           channelName(channels, row % channels.size()));
    };
}

/// A value's own size or, where it is as good as 0, its block's.
Vector typicalSizes(const Layout& layout, const Vector& parameters) {
    Vector sizes = parameters.cwiseAbs();
    for (std::size_t b = 0; b < layout.blocks().size(); ++b) {
        const double scale = std::abs(layout.blocks()[b].scale);
        for (double& size : layout.part(sizes, b)) size = size > 1e-12 * scale ? size : scale;
    }
    return sizes;
}

Finding distinctChannels(const Channels& channels) {
    std::set<Labels> seen;
    for (Index i = 0; i < channels.size(); ++i) {
        if (!seen.insert(labelsOf(channels.labels.row(i))).second)
            return {false, fmt::format("two channels have {}", channelName(channels, i))};
    }
    return {true, fmt::format("{}, each with its own labels", channels.size())};
}

void checkReciprocity(Ledger& ledger, const Reciprocal& model, const Channels& channels, const ComplexVector& data) {
    const std::vector<ReciprocalPair> pairs = reciprocalPairs(model, channels.labels);
    if (pairs.empty()) {
        ledger.skip("reciprocity", "no two channels are reciprocal");
        return;
    }
    ledger.check("reciprocity", [&] {
        const auto gap = [&](const auto& pair) { return std::abs(data[pair.first] - pair.sign * data[pair.second]); };
        const auto worst = *std::ranges::max_element(pairs, {}, gap);
        const double error = gap(worst) / data.cwiseAbs().maxCoeff();
        if (error <= derivativeTolerance) return Finding{true, fmt::format("within {:.1e}", error)};
        return Finding{false,
                       fmt::format("{} and {} differ by {:.1e} of the largest value",
                                   channelName(channels, worst.first), channelName(channels, worst.second), error)};
    });
}

void checkDerivative(Ledger& ledger, const ForwardModel& model, const Site& site, const Function& data) {
    const auto* exact = dynamic_cast<const Differentiable*>(&model);
    if (exact == nullptr) {
        ledger.skip("derivative", "it has none, so methods take finite differences");
        return;
    }
    std::shared_ptr<const Jacobian> jacobian;
    const bool exists = ledger.check("derivative", [&] {
        jacobian = Guard(model).watch(exact->derivative(checked::solve(model, site.point())), site.value().size(),
                                      site.point().size());
        return Finding{true, fmt::format("{} by {}", jacobian->rows(), jacobian->columns())};
    });
    if (!exists) return;
    const RowName rowName = stackedRowNames(model.channels());
    checkTaylor(ledger, "Taylor order", site, data, [&](const Vector& v) { return jacobian->apply(v); }, rowName);
    checkProducts(ledger, site, *jacobian, rowName);
}

} // namespace
} // namespace conformance

Checks verifyModel(const ForwardModel& model, const Vector& parameters) {
    using namespace conformance;
    Checks checks;
    Ledger ledger(checks, Guard(model).name());
    const Channels& channels = model.channels();
    const bool labelled = ledger.check("channels", [&] {
        checked::declarations(model);
        return distinctChannels(channels);
    });
    if (!labelled) return checks;

    const Function data = [&](const Vector& at) { return stack(checked::solve(model, at)->data, channels.complex); };
    std::optional<Site> found;
    ledger.check("data", [&] {
        found.emplace(model.parameters(), parameters, typicalSizes(model.parameters(), parameters), data);
        return Finding{true, "one finite value for each channel"};
    });
    if (!found) return checks;
    const Site& site = *found;

    const auto* estimate = dynamic_cast<const HasMemoryEstimate*>(&model);
    const int threads = estimate != nullptr && 8 * estimate->memory() > usableMemory() ? 2 : 4;
    checkIndependence(
        ledger, [&](int point) { return data(point == 0 ? site.point() : site.neighbour()); },
        stackedRowNames(channels), threads);
    if (const auto* reciprocal = dynamic_cast<const Reciprocal*>(&model))
        checkReciprocity(ledger, *reciprocal, channels, unstack(site.value(), channels.complex));
    checkDerivative(ledger, model, site, data);
    return checks;
}

} // namespace lenz
