#include "reciprocity.hpp"

#include <algorithm>

namespace lenz::ert {
namespace {

constexpr double negligible = 1e-11;

/// A pattern as a sum of chosen ones: their numbers and factors.
using Expansion = std::vector<std::pair<int, double>>;

/// Chooses a pattern unless it, or its negative, was chosen before.
class DistinctPatterns {
public:
    Expansion expand(const Vector& pattern) {
        const auto first = std::ranges::find_if(pattern, [](double x) { return std::abs(x) > negligible; });
        const double sign = first != pattern.end() && *first < 0 ? -1 : 1;
        const Vector positive = sign * pattern;
        const auto [entry, isNew] = numbers_.emplace(std::vector(positive.begin(), positive.end()), chosen.size());
        if (isNew) chosen.push_back(positive);
        return {{entry->second, sign}};
    }

    std::vector<Vector> chosen;

private:
    std::map<std::vector<double>, int> numbers_;
};

/// Chooses a pattern unless it is a sum of those chosen before.
class IndependentPatterns {
public:
    explicit IndependentPatterns(Index electrodes)
        : orthonormal_(electrodes, electrodes), triangle_(Matrix::Zero(electrodes, electrodes)) {}

    Expansion expand(const Vector& pattern) {
        // Gram-Schmidt, twice for accuracy: chosen = orthonormal · triangle.
        const Index count = std::ssize(chosen);
        Vector rest = pattern;
        Vector parts = Vector::Zero(count);
        for (int pass = 0; pass < 2; ++pass) {
            const Vector found = orthonormal_.leftCols(count).transpose() * rest;
            rest -= orthonormal_.leftCols(count) * found;
            parts += found;
        }
        if (rest.norm() > negligible * pattern.norm()) {
            triangle_.col(count).head(count) = parts;
            triangle_(count, count) = rest.norm();
            orthonormal_.col(count) = rest.normalized();
            chosen.push_back(pattern);
            return {{count, 1}};
        }
        const Vector factors = triangle_.topLeftCorner(count, count).triangularView<Eigen::Upper>().solve(parts);
        Expansion expansion;
        for (int i = 0; i < count; ++i) {
            if (std::abs(factors[i]) > negligible) expansion.emplace_back(i, factors[i]);
        }
        return expansion;
    }

    std::vector<Vector> chosen;

private:
    Matrix orthonormal_;
    Matrix triangle_;
};

/// Gives nothing once it needs `limit` responses or more.
template <class Chooser>
std::optional<Responses> expandChannels(const Protocol& protocol, Chooser chooser, std::size_t limit) {
    std::vector<Expansion> drives;
    std::vector<Expansion> meters;
    for (const auto& drive : protocol.drives.colwise()) drives.push_back(chooser.expand(drive));
    for (const auto& meter : protocol.meters.colwise()) meters.push_back(chooser.expand(meter));

    Responses responses{.patterns = Matrix(protocol.drives.rows(), std::ssize(chooser.chosen))};
    for (Index j = 0; j < responses.patterns.cols(); ++j) responses.patterns.col(j) = chooser.chosen[j];
    std::map<MatrixSum::Pair, Index> numbers;
    Entries mixing;
    for (Index channel = 0; channel < std::ssize(protocol.uses); ++channel) {
        for (const auto& [i, driveFactor] : drives[protocol.uses[channel].first]) {
            for (const auto& [j, meterFactor] : meters[protocol.uses[channel].second]) {
                const auto [entry, isNew] = numbers.emplace(std::minmax(i, j), numbers.size());
                if (isNew) responses.pairs.push_back(entry->first);
                mixing.emplace_back(channel, entry->second, driveFactor * meterFactor);
            }
        }
        if (numbers.size() >= limit) return std::nullopt;
    }
    responses.mixing = sparseMatrix(std::ssize(protocol.uses), std::ssize(numbers), mixing);
    return responses;
}

} // namespace

Responses independentResponses(const Protocol& protocol) {
    // A sparse survey gains only from reciprocal twins; a rich one on few electrodes gains more from a basis.
    Responses distinct = expandChannels(protocol, DistinctPatterns(), protocol.uses.size() + 1).value_or(Responses());
    constexpr Index fewElectrodes = 256;
    if (protocol.drives.rows() > fewElectrodes) return distinct;
    return expandChannels(protocol, IndependentPatterns(protocol.drives.rows()), distinct.pairs.size())
        .value_or(distinct);
}

std::vector<MatrixSum::Dipoles> Responses::asDipoles(Index driven) const {
    std::vector<MatrixSum::Pair> poles;
    for (const auto& pattern : patterns.colwise()) {
        MatrixSum::Pair& own = poles.emplace_back(-1, -1);
        for (int electrode = 0; electrode < driven; ++electrode) {
            if (pattern[electrode] == 0) continue;
            int& pole = pattern[electrode] > 0 ? own.first : own.second;
            if (pole >= 0 || std::abs(pattern[electrode]) != 1) return {};
            pole = electrode;
        }
    }
    std::vector<MatrixSum::Dipoles> dipoles;
    dipoles.reserve(pairs.size());
    for (const auto& [i, j] : pairs) dipoles.emplace_back(poles[i], poles[j]);
    return dipoles;
}

} // namespace lenz::ert
