#include "moment.hpp"

#include <algorithm>
#include <numeric>

namespace lenz::induction {
namespace {

/// Up to three, ascending.
std::vector<int> lowestFrequencies(const Protocol& protocol) {
    std::vector<int> lowest(protocol.frequencies.size());
    std::iota(lowest.begin(), lowest.end(), 0);
    std::ranges::sort(lowest, {}, [&](int i) { return protocol.frequencies[i]; });
    lowest.resize(std::min<std::size_t>(lowest.size(), 3));
    return lowest;
}

} // namespace

std::vector<double> secondMoments(const Protocol& protocol, const ComplexVector& values) {
    if (protocol.frequencies.size() < 2) return {};
    const std::vector<int> lowest = lowestFrequencies(protocol);
    const Index pairs = std::ssize(protocol.readings) / std::ssize(protocol.frequencies);
    Matrix quotients(pairs, std::ssize(lowest));
    Vector lagrange = Vector::Ones(quotients.cols());
    for (Index i = 0; i < quotients.cols(); ++i) {
        const double omega = protocol.angularFrequencies[lowest[i]];
        for (const int other : lowest) {
            if (other != lowest[i]) lagrange[i] /= 1 - std::pow(omega / protocol.angularFrequencies[other], 2);
        }
        for (Index pair = 0; pair < pairs; ++pair) {
            const Index row = lowest[i] * pairs + pair;
            const Protocol::Reading& reading = protocol.readings[row];
            quotients(pair, i) = -((values[row] - reading.offset) / reading.factor).imag() / omega;
        }
    }
    if (!((quotients.col(1) - quotients.col(0)).norm() < 0.3 * quotients.col(0).norm())) return {};
    const Vector moments = quotients * lagrange;
    return {moments.begin(), moments.end()};
}

/// Im ΔM = −ω (P + ω² P₂ + ω⁴ P₄), with a term for each frequency that is used.
TransferMatrix monotoneMatrix(const Protocol& protocol, Index coils) {
    const std::vector<int> lowest = lowestFrequencies(protocol);
    const Channels& channels = protocol.channels;
    TransferMatrix matrix(coils);
    Entries entries;
    for (Index row = 0; row < channels.size(); ++row) {
        const Protocol::Reading& reading = protocol.readings[row];
        if (std::ranges::count(lowest, reading.frequency) == 0) continue;
        const double omega = protocol.angularFrequencies[reading.frequency];
        Complex effect = reading.factor * (channels.complex ? Complex(0, -omega) : 1);
        for (Index term = 0; term < std::ssize(lowest); ++term, effect *= omega * omega) {
            const Index column = term * matrix.entryCount() + TransferMatrix::entry(reading.drive, reading.sense);
            entries.emplace_back(row, column, effect.real());
            if (channels.complex) entries.emplace_back(channels.size() + row, column, effect.imag());
        }
    }
    matrix.effect =
        sparseMatrix((channels.complex ? 2 : 1) * channels.size(), std::ssize(lowest) * matrix.entryCount(), entries);
    matrix.advice = "Read each coil against itself too, as model.pairs = \"matrix\" does.";
    if (channels.complex) matrix.advice += " The part that is compared must hold the losses.";
    return matrix;
}

ComplexVector valuesByChannel(const Protocol& protocol, const Dataset& data) {
    const Channels& channels = protocol.channels;
    ComplexVector sums = ComplexVector::Zero(channels.size());
    Vector counts = Vector::Zero(channels.size());
    std::vector<Index> columns;
    for (const std::string& name : channels.columns) {
        if (const std::optional<Index> column = data.channels.column(name)) columns.push_back(*column);
    }
    const bool usable = columns.size() == channels.columns.size() && data.channels.complex && data.values.cols() > 0;
    for (Index row = 0; usable && row < data.channels.size(); ++row) {
        const Eigen::Array3d labels = data.channels.labels(row, columns).transpose();
        for (Index channel = 0; channel < channels.size() && std::isfinite(std::abs(data.values(row, 0))); ++channel) {
            if (((channels.labels.row(channel).transpose().array() - labels).abs() > 1e-6 * labels).any()) continue;
            sums[channel] += data.values(row, 0);
            ++counts[channel];
        }
    }
    return sums.array() / counts.array();
}

} // namespace lenz::induction
