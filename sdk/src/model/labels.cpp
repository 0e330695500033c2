#include <lenz/sdk/labels.hpp>

#include "channel_index.hpp"

#include <fmt/core.h>

#include <set>

namespace lenz {
namespace {

Option frequencyRule(bool mayBeZero) {
    const Option number = option::number("frequencies", "Hz", "By default, those of the data.");
    return mayBeZero ? number.atLeast(0) : number.positive();
}

/// Empty if the number is one of the sensors'.
std::string flawIn(double number, const Sensors& sensors) {
    if (number == std::round(number) && number >= 1 && number <= sensors.count) return "";
    return fmt::format("{0} {1}, but the model has the {0}s 1 to {2}.", sensors.noun, number, sensors.count);
}

/// Empty if the data do not say.
std::vector<SensorPair> measuredPairs(const Dataset& data, const Sensors& sensors) {
    std::vector<SensorPair> pairs;
    std::set<SensorPair> seen;
    const std::optional<Index> drives = data.channels.column("drive");
    const std::optional<Index> senses = data.channels.column("sense");
    for (Index row = 0; drives && senses && row < data.channels.size(); ++row) {
        const auto sensor = [&](Index column) {
            const double number = data.channels.labels(row, column);
            if (const std::string flaw = flawIn(number, sensors); !flaw.empty())
                throw data.error(row, data.channels.columns[column], flaw);
            return static_cast<int>(number) - 1;
        };
        const SensorPair pair{sensor(*drives), sensor(*senses)};
        if (seen.insert(pair).second) pairs.push_back(pair);
    }
    return pairs;
}

std::vector<SensorPair> listedPairs(const Options& list, const Sensors& sensors) {
    std::vector<SensorPair> pairs;
    std::set<SensorPair> seen;
    for (const Options& item : list.items()) {
        const std::vector<Options> ends = item.items();
        for (const Options& end : ends) {
            if (const std::string flaw = flawIn(end.number(), sensors); !flaw.empty()) throw end.error(flaw);
        }
        if (!seen.insert(pairs.emplace_back(ends[0].integer() - 1, ends[1].integer() - 1)).second)
            throw item.error("is listed twice.");
    }
    return pairs;
}

std::vector<SensorPair> namedPairs(const std::string& name, const Sensors& sensors) {
    const auto possible = [&](int drive, int sense) { return !sensors.possible || sensors.possible({drive, sense}); };
    const bool diagonal = name == "matrix" || sensors.count == 1;
    std::vector<SensorPair> pairs;
    for (int drive = 0; drive < sensors.count; ++drive) {
        for (int sense = 0; sense < sensors.count; ++sense) {
            const bool repeats =
                drive == sense ? !diagonal : name == "independent" && drive > sense && possible(sense, drive);
            if (possible(drive, sense) && !repeats) pairs.emplace_back(drive, sense);
        }
    }
    return pairs;
}

} // namespace

std::vector<double> labelsIn(const Dataset* data, std::string_view column, const Option& rule) {
    const std::optional<Index> index = data != nullptr ? data->channels.column(column) : std::nullopt;
    if (!index) return {};
    std::set<double> labels;
    for (Index row = 0; row < data->channels.size(); ++row) {
        const double label = data->channels.labels(row, *index);
        if (!std::isfinite(label) || !rule.allows(label))
            throw data->error(row, column, fmt::format("must be {}.", rule.rule()));
        labels.insert(label);
    }
    return {labels.begin(), labels.end()};
}

std::vector<double> labelValues(const Options& given, const Dataset* data, std::string_view column,
                                const Option& rule) {
    std::set<double> seen;
    for (const Options& item : given.items()) {
        if (!seen.insert(item.number()).second) throw item.error("is listed twice.");
    }
    std::vector<double> values = given.given() ? given.numbers() : labelsIn(data, column, rule);
    if (values.empty()) throw given.error(fmt::format("is required, unless the data have the column \"{}\".", column));
    return values;
}

Option frequenciesOption(bool mayBeZero) { return frequencyRule(mayBeZero).oneOrList().optional(); }

std::vector<double> frequenciesOf(const Options& model, const Dataset* data, bool mayBeZero) {
    return labelValues(model["frequencies"], data, "frequency", frequencyRule(mayBeZero));
}

Option pairsOption() {
    return option::either("pairs",
                          "Each pair once, both ways, or also each sensor with itself; or [drive, sense] of each "
                          "reading. By default, those of the data, or else \"independent\".",
                          {option::choice("pairs", "", {"independent", "both-ways", "matrix"}),
                           option::integer("pairs", "").atLeast(1).list(2, 2).list()})
        .optional();
}

std::vector<SensorPair> pairsOf(const Options& model, const Dataset* data, const Sensors& sensors) {
    const Options given = model["pairs"];
    if (given.isList()) return listedPairs(given, sensors);
    std::vector<SensorPair> pairs;
    if (!given.given() && data != nullptr) pairs = measuredPairs(*data, sensors);
    if (pairs.empty()) pairs = namedPairs(given.given() ? given.text() : "independent", sensors);
    if (pairs.empty())
        throw given.error(fmt::format("there are none: one {} must drive, and another sense.", sensors.noun));
    return pairs;
}

ComplexVector valuesByChannel(const Channels& channels, const Dataset* data) {
    ComplexVector sums = ComplexVector::Zero(channels.size());
    Vector counts = Vector::Zero(channels.size());
    const ChannelIndex index(channels);
    const Matrix labels = data != nullptr && data->values.cols() > 0 ? index.labelsOf(*data) : Matrix();
    for (Index row = 0; row < labels.rows(); ++row) {
        const std::optional<Index> channel = index.find(labels.row(row));
        if (!channel || !std::isfinite(std::abs(data->values(row, 0)))) continue;
        sums[*channel] += data->values(row, 0);
        ++counts[*channel];
    }
    return sums.array() / counts.array();
}

} // namespace lenz
