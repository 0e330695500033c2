#include "protocol.hpp"

#include <lenz/sdk/labels.hpp>
#include <lenz/sdk/parallel.hpp>

#include <fmt/core.h>

#include <numbers>

namespace lenz::induction {
namespace {

/// The offset and factor that turn ΔM into the output, but for the iω of an impedance.
std::vector<std::pair<double, double>> scalings(const Options& output, const std::vector<Coil>& coils,
                                                const std::vector<SensorPair>& pairs) {
    const std::string form = output.text();
    std::vector<std::pair<double, double>> result(pairs.size(), {0, 1});
    if (form == "change") return result;
    parallelFor(std::ssize(pairs), [&](Index i) {
        const auto [drive, sense] = pairs[i];
        const double inAir = mutualInductance(coils[drive], coils[sense]);
        if (inAir == 0 && form != "total") {
            throw output.error(fmt::format("coils {} and {} do not couple in air, so nothing can be divided by that.",
                                           drive + 1, sense + 1));
        }
        result[i] = form == "total" ? std::pair(inAir, 1.0) : std::pair(form == "ratio" ? 1.0 : 0.0, 1 / inAir);
    });
    return result;
}

} // namespace

std::vector<Option> protocolOptions(bool eddyCurrents) {
    std::vector<Option> options{
        pairsOption(),
        option::choice("output",
                       "The change from air, the total, or one of them over the value in air: \"normalized\" for the "
                       "change, \"ratio\" for the total.",
                       {"change", "total", "normalized", "ratio"})
            .byDefault("change")};
    if (eddyCurrents) options.insert(options.begin(), frequenciesOption());
    return options;
}

Protocol makeProtocol(const Options& options, bool eddyCurrents, const std::vector<Coil>& coils, const Dataset* data) {
    Protocol protocol{.frequencies = eddyCurrents ? frequenciesOf(options, data) : std::vector{0.0}};
    const auto possible = [&](SensorPair pair) { return coils[pair.first].drives && coils[pair.second].senses; };
    const std::vector<SensorPair> pairs = pairsOf(options, data, {static_cast<int>(coils.size()), "coil", possible});
    const auto scaling = scalings(options["output"], coils, pairs);
    const std::string form = options["output"].text();
    const bool relative = form == "normalized" || form == "ratio";

    Matrix labels(std::ssize(protocol.frequencies) * std::ssize(pairs), 3);
    for (int frequency = 0; frequency < std::ssize(protocol.frequencies); ++frequency) {
        protocol.angularFrequencies.push_back(2 * std::numbers::pi * protocol.frequencies[frequency]);
        const Complex unit = eddyCurrents && !relative ? Complex(0, protocol.angularFrequencies[frequency]) : 1;
        for (std::size_t i = 0; i < pairs.size(); ++i) {
            const auto [drive, sense] = pairs[i];
            labels.row(std::ssize(protocol.readings)) << protocol.frequencies[frequency], drive + 1, sense + 1;
            protocol.readings.push_back({frequency, drive, sense, unit * scaling[i].second, unit * scaling[i].first});
        }
    }
    protocol.channels =
        eddyCurrents ? Channels{{"frequency", "drive", "sense"}, labels, true, "transimpedance", "Ω", {"Hz", "", ""}}
                     : Channels{{"drive", "sense"}, labels.rightCols(2), false, "mutual inductance", "H"};
    Channels& channels = protocol.channels;
    if (form == "change" || form == "normalized") channels.quantity = "change of " + channels.quantity;
    if (relative) {
        channels.quantity += " over that in air";
        channels.unit.clear();
    }
    return protocol;
}

} // namespace lenz::induction
