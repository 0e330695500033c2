#include "file.hpp"

#include <lenz/dataset.hpp>
#include <lenz/plugin.hpp>
#include <lenz/text.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace lenz::matlab {
namespace {

/// The electrodes, from 1, of a pattern with one +1 and one −1.
std::optional<std::pair<double, double>> pairOf(const Vector& pattern) {
    Index plus = 0;
    Index minus = 0;
    const double error = std::abs(pattern.maxCoeff(&plus) - 1) + std::abs(pattern.minCoeff(&minus) + 1);
    if (error > 1e-6 || (pattern.array() != 0).count() != 2) return std::nullopt;
    return std::pair<double, double>(plus + 1, minus + 1);
}

/// Every meter under every drive: as quadrupoles if all patterns are pairs.
Channels channelsOf(const Matrix& drives, const Matrix& meters) {
    const Index count = drives.cols() * meters.cols();
    Channels quadrupoles{.columns = {"a", "b", "m", "n"}, .labels = Matrix(count, 4)};
    Channels patterns{
        .columns = {"drive", "meter"}, .labels = Matrix(count, 2), .tables = {{"drives", drives}, {"meters", meters}}};
    bool allPairs = true;
    for (Index i = 0; i < count; ++i) {
        const Index drive = i / meters.cols();
        const Index meter = i % meters.cols();
        patterns.labels.row(i) << static_cast<double>(drive + 1), static_cast<double>(meter + 1);
        const auto current = pairOf(drives.col(drive));
        const auto voltage = pairOf(meters.col(meter));
        allPairs = allPairs && current && voltage;
        if (current && voltage)
            quadrupoles.labels.row(i) << current->first, current->second, voltage->first, voltage->second;
    }
    quadrupoles.tables = patterns.tables; // They say how many electrodes the instrument has.
    return allPairs ? quadrupoles : patterns;
}

/// Channels by frames, with the meter running fastest. Nothing if the shape does not fit.
std::optional<ComplexMatrix> framesOf(const ComplexMatrix& voltages, Index drives, Index meters) {
    const Index channels = drives * meters;
    if (voltages.rows() == channels || (voltages.rows() == meters && voltages.cols() % drives == 0)) {
        return voltages.reshaped(channels, voltages.size() / channels);
    }
    if (voltages.cols() == channels || (voltages.rows() == drives && voltages.cols() == meters)) {
        return voltages.transpose().reshaped(channels, voltages.size() / channels);
    }
    return std::nullopt;
}

class MatlabReader final : public Reader {
public:
    explicit MatlabReader(Options options) : options_(std::move(options)) {}

    bool recognizes(const std::filesystem::path& file) const override { return readBytes(file, 7) == "MATLAB "; }

    Dataset read(const std::filesystem::path& path) const override {
        const File file(path);
        Dataset data{.source = path.string()};
        const std::string voltageName = variable(file, "voltages", {"Uel", "Uelref"});
        const std::string driveName = variable(file, "drives", {"CurrentPattern", "Inj", "Injref"});
        const std::string meterName = variable(file, "meters", {"MeasPattern", "Mpat"});
        if (voltageName.empty() || driveName.empty() != meterName.empty()) {
            throw InputError(fmt::format(R"({}: its variables ({}) are in no known layout. Name them in data.format: )"
                                         R"({{"type": "matlab", "voltages": ..., "drives": ..., "meters": ...}}.)",
                                         data.source, fmt::join(file.names(), ", ")));
        }
        // The known layouts give currents in mA.
        const double currentUnit =
            options_["current_unit"].numberOr(driveName.empty() || options_["drives"].given() ? 1 : 1e-3);
        data.values = options_["voltage_unit"].number() / currentUnit * file.matrix(voltageName);
        const bool complex = !data.values.imag().isZero(0);
        if (driveName.empty()) {
            if (data.values.rows() == 1) data.values.transposeInPlace();
            data.channels.labels.resize(data.values.rows(), 0);
        } else {
            applyPatterns(data, file.matrix(driveName).real(), file.matrix(meterName).real());
        }
        data.channels.complex = complex;
        return data;
    }

private:
    /// The name that an option gives, or else the first of the usual ones that the file has. Empty if there is none.
    std::string variable(const File& file, const char* option, const std::vector<std::string>& usual) const {
        if (options_[option].given()) return options_[option].text();
        const auto found = std::ranges::find_first_of(usual, file.names());
        return found == usual.end() ? "" : *found;
    }

    /// Labels the voltages, and divides each by its drive's peak current.
    static void applyPatterns(Dataset& data, const Matrix& drives, const Matrix& meters) {
        const std::optional<ComplexMatrix> frames = framesOf(data.values, drives.cols(), meters.cols());
        if (!frames || drives.rows() != meters.rows()) {
            throw InputError(fmt::format(
                "{}: the voltages are {}×{}, the drives {}×{} and the meters {}×{}. Patterns have a row for "
                "each electrode, and voltages a row for each meter and a column for each drive.",
                data.source, data.values.rows(), data.values.cols(), drives.rows(), drives.cols(), meters.rows(),
                meters.cols()));
        }
        const Vector peaks = drives.cwiseAbs().colwise().maxCoeff();
        if (!drives.allFinite() || !meters.allFinite() || peaks.minCoeff() == 0) {
            throw InputError(data.source + ": the patterns must be finite, and every drive must have a current.");
        }
        data.channels = channelsOf(drives * peaks.cwiseInverse().asDiagonal(), meters);
        data.values = *frames;
        for (Index drive = 0; drive < drives.cols(); ++drive)
            data.values.middleRows(drive * meters.cols(), meters.cols()) /= peaks[drive];
    }

    Options options_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar
        .add<Reader, MatlabReader>(
            "matlab", "Voltages with their patterns in a MAT file. The KIT4 and Kuopio layouts need no options.",
            {option::text("voltages", "The variable of meters by drives; by default, Uel or Uelref.").optional(),
             option::text("drives",
                          "That of the currents, electrodes by drives; by default, CurrentPattern, Inj or Injref.")
                 .optional(),
             option::text("meters", "That of the weights, electrodes by meters; by default, MeasPattern or Mpat.")
                 .optional(),
             option::number("current_unit", "A",
                            "Of the drives: by default 0.001 under their default names, and otherwise 1. "
                            "For a file without patterns, the current.")
                 .positive()
                 .optional(),
             option::number("voltage_unit", "V", "Of the voltages.").positive().byDefault(1)})
        .priority = 10;
}

} // namespace lenz::matlab
