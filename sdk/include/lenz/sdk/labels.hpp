#pragma once

#include <lenz/dataset.hpp>
#include <lenz/option.hpp>

#include <functional>

// A model's channels come from its options or, where those are silent, from the data. `data` may be null.

namespace lenz {

/// The distinct labels of a column, ascending; none if there is no such column. Throws InputError for one that lies
/// outside the limits of `rule`, an `option::number`.
[[nodiscard]] std::vector<double> labelsIn(const Dataset* data, std::string_view column, const Option& rule);

/// The numbers of `given`, none of which may repeat; or else those labels, which there must be.
[[nodiscard]] std::vector<double> labelValues(const Options& given, const Dataset* data, std::string_view column,
                                              const Option& rule);

/// The option "frequencies", and its values in a model's options.
[[nodiscard]] Option frequenciesOption(bool mayBeZero = false);
[[nodiscard]] std::vector<double> frequenciesOf(const Options& model, const Dataset* data, bool mayBeZero = false);

/// A drive and a sense, from 0.
using SensorPair = std::pair<int, int>;

struct Sensors {
    int count;
    std::string noun; ///< "coil"
    /// Whether a pair is measured unless the pairs are listed. Empty if all are.
    std::function<bool(SensorPair)> possible;
};

/// The option "pairs", and what it or the columns "drive" and "sense" choose. No pair is given twice.
[[nodiscard]] Option pairsOption();
[[nodiscard]] std::vector<SensorPair> pairsOf(const Options& model, const Dataset* data, const Sensors& sensors);

/// The first frame's value for each of a model's channels: the mean of any repeats, and NaN where there is none. Throws
/// InputError if the data do not tell their channels.
[[nodiscard]] ComplexVector valuesByChannel(const Channels& channels, const Dataset* data);

} // namespace lenz
