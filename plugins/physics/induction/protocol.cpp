#include "protocol.hpp"

#include <lenz/sdk/parallel.hpp>

#include <fmt/core.h>

#include <numbers>
#include <set>

namespace lenz::induction {
namespace {

using CoilPair = std::pair<int, int>;

std::vector<double> frequenciesOf(const Options& options, const Dataset* data) {
    std::vector<double> frequencies;
    const auto isNew = [&](double frequency) { return std::ranges::count(frequencies, frequency) == 0; };
    for (const Options& item : options.items()) {
        if (!isNew(item.number())) throw item.error("is listed twice.");
        frequencies.push_back(item.number());
    }
    if (options.given()) return frequencies;
    const std::optional<Index> column = data != nullptr ? data->channels.column("frequency") : std::nullopt;
    if (!column) throw options.error("is required, unless the data have the column \"frequency\".");
    for (Index row = 0; row < data->channels.size(); ++row) {
        const double frequency = data->channels.labels(row, *column);
        if (!(frequency > 0)) throw data->error(row, "frequency", "must be above 0.");
        if (isNew(frequency)) frequencies.push_back(frequency);
    }
    return frequencies;
}

std::string noSuchCoil(double number, Index count) {
    return fmt::format("coil {}, but the model has the coils 1 to {}.", number, count);
}

/// Empty if the data do not say.
std::vector<CoilPair> measuredPairs(const Dataset& data, Index count) {
    std::vector<CoilPair> pairs;
    std::set<CoilPair> seen;
    const std::optional<Index> drives = data.channels.column("drive");
    const std::optional<Index> senses = data.channels.column("sense");
    for (Index row = 0; drives && senses && row < data.channels.size(); ++row) {
        const auto coil = [&](Index column) {
            const double number = data.channels.labels(row, column);
            if (number != std::round(number) || number < 1 || number > static_cast<double>(count))
                throw data.error(row, data.channels.columns[column], noSuchCoil(number, count));
            return static_cast<int>(number) - 1;
        };
        const CoilPair pair{coil(*drives), coil(*senses)};
        if (seen.insert(pair).second) pairs.push_back(pair);
    }
    return pairs;
}

std::vector<CoilPair> listedPairs(const Options& options, Index count) {
    std::vector<CoilPair> pairs;
    for (const Options& item : options.items()) {
        const std::vector<Options> ends = item.items();
        for (const Options& end : ends) {
            if (end.integer() > count) throw end.error(noSuchCoil(end.integer(), count));
        }
        const CoilPair pair{ends[0].integer() - 1, ends[1].integer() - 1};
        if (std::ranges::count(pairs, pair) > 0) throw item.error("is listed twice.");
        pairs.push_back(pair);
    }
    return pairs;
}

std::vector<CoilPair> pairsOf(const Options& options, const std::vector<Coil>& coils, const Dataset* data) {
    const Index count = std::ssize(coils);
    if (options.given() && options.isList()) return listedPairs(options, count);
    std::vector<CoilPair> pairs;
    if (!options.given() && data != nullptr) pairs = measuredPairs(*data, count);
    if (!pairs.empty()) return pairs;
    const std::string chosen = options.given() ? options.text() : "independent";
    const bool diagonal = chosen == "matrix" || count == 1;
    const auto possible = [&](int drive, int sense) { return coils[drive].drives && coils[sense].senses; };
    for (int drive = 0; drive < count; ++drive) {
        for (int sense = 0; sense < count; ++sense) {
            const bool repeats =
                drive == sense ? !diagonal : chosen == "independent" && drive > sense && possible(sense, drive);
            if (possible(drive, sense) && !repeats) pairs.emplace_back(drive, sense);
        }
    }
    if (pairs.empty()) throw options.error("there are none: one coil must drive, and another sense.");
    return pairs;
}

/// The offset and factor that turn ΔM into the output, but for the iω of an impedance.
std::vector<std::pair<double, double>> scalings(const Options& output, const std::vector<Coil>& coils,
                                                const std::vector<CoilPair>& pairs) {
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
        option::either("pairs",
                       "[drive, sense] of each reading; or each pair once, both ways, or also each coil with itself. "
                       "By default, those of the data, or else \"independent\".",
                       {option::choice("pairs", "", {"independent", "both-ways", "matrix"}),
                        option::integer("pairs", "").atLeast(1).list(2, 2).list()})
            .optional(),
        option::choice("output",
                       "The change from air, the total, or one of them over the value in air: \"normalized\" for the "
                       "change, \"ratio\" for the total.",
                       {"change", "total", "normalized", "ratio"})
            .byDefault("change")};
    if (eddyCurrents) {
        options.insert(
            options.begin(),
            option::number("frequencies", "Hz", "By default, those of the data.").positive().oneOrList().optional());
    }
    return options;
}

Protocol makeProtocol(const Options& options, bool eddyCurrents, const std::vector<Coil>& coils, const Dataset* data) {
    Protocol protocol{.frequencies = eddyCurrents ? frequenciesOf(options["frequencies"], data) : std::vector{0.0}};
    const std::vector<CoilPair> pairs = pairsOf(options["pairs"], coils, data);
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
