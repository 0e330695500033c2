#include "moment.hpp"

#include <algorithm>
#include <numeric>

namespace lenz::induction {

std::vector<int> lowestFrequencies(const Protocol& protocol) {
    std::vector<int> lowest(protocol.frequencies.size());
    std::iota(lowest.begin(), lowest.end(), 0);
    std::ranges::sort(lowest, {}, [&](int i) { return protocol.frequencies[i]; });
    lowest.resize(std::min<std::size_t>(lowest.size(), 3));
    return lowest;
}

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

} // namespace lenz::induction
