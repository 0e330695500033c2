#include "layouts.hpp"

#include <lenz/dataset.hpp>
#include <lenz/sdk/tokens.hpp>

#include <fmt/core.h>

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

} // namespace

void applyPatterns(Dataset& data, const Matrix& drives, const Matrix& meters) {
    const std::optional<ComplexMatrix> frames = framesOf(data.values, drives.cols(), meters.cols());
    if (!frames || drives.rows() != meters.rows()) {
        throw InputError(
            fmt::format("{}: the voltages are {}×{}, the drives {}×{} and the meters {}×{}. Patterns have a row for "
                        "each electrode, and voltages a row for each meter and a column for each drive.",
                        data.source, data.values.rows(), data.values.cols(), drives.rows(), drives.cols(),
                        meters.rows(), meters.cols()));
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

bool isExported(const File& file) { return file.has("values") && file.has("labels") == file.has("columns"); }

Dataset readExported(const File& file, const std::string& source) {
    Dataset data{.source = source, .values = file.matrix("values")};
    data.channels.complex = !data.values.imag().isZero(0);
    data.channels.labels.resize(data.values.rows(), 0);
    if (file.has("labels")) {
        data.channels.columns = tokens::splitCells(file.text("columns"), ',');
        data.channels.labels = file.matrix("labels").real();
    }
    if (file.has("errors")) data.errors = file.matrix("errors");
    if (data.errors.imag().isZero(0)) data.errors *= Complex(1, 1);
    if (file.has("times")) data.times = file.matrix("times").real().reshaped();
    if (file.has("part")) data.part = file.text("part");
    for (const std::string& name : file.names()) {
        if (name.starts_with("table_")) data.channels.tables[name.substr(6)] = file.matrix(name).real();
    }
    if (const std::string flaw = flawIn(data); !flaw.empty())
        throw InputError(fmt::format("{}: it has {}.", source, flaw));
    return data;
}

} // namespace lenz::matlab
