#include "fourier.hpp"

#include <lenz/sdk/quadrature.hpp>

#include <numbers>

namespace lenz::eddy_flaw {
namespace {

constexpr int samplesPerOctave = 10;
constexpr int nodesPerPeriod = 10;

ComplexMatrix tabulate(const Spectra& spectra, const std::vector<double>& wavenumbers) {
    ComplexMatrix table;
    for (Index n = 0; n < std::ssize(wavenumbers); ++n) {
        const ComplexVector values = spectra(wavenumbers[n]);
        if (n == 0) table.resize(values.size(), std::ssize(wavenumbers));
        table.col(n) = values;
    }
    return table;
}

/// The real parts beside the imaginary parts, so that Re(a bᴴ) is a product of real matrices.
Matrix sideBySide(const ComplexMatrix& table) {
    Matrix parts(table.rows(), 2 * table.cols());
    parts << table.real(), table.imag();
    return parts;
}

/// The integral over one octave with each sample's cardinal polynomial in place of s, in columns.
Matrix sampleWeights(const FourierIntegral& integral, const std::vector<double>& samples, double from, double to) {
    const double periods = std::ceil((to - from) * integral.reach / (2 * std::numbers::pi));
    std::vector<double> edges;
    for (int i = 0; i <= periods; ++i) edges.push_back(std::lerp(from, to, i / periods));
    const Quadrature rule = compositeGaussLegendre(nodesPerPeriod, edges);
    const Matrix first = sideBySide(tabulate(integral.first, rule.nodes));
    const Matrix second = sideBySide(tabulate(integral.second, rule.nodes));

    const Index nodes = std::ssize(rule.nodes);
    Matrix weights(first.rows() * second.rows(), std::ssize(samples));
    Vector factors(2 * nodes);
    for (Index sample = 0; sample < weights.cols(); ++sample) {
        for (Index n = 0; n < nodes; ++n) {
            factors[n] = factors[nodes + n] = rule.weights[n] * cardinal(samples, sample, rule.nodes[n]);
        }
        const Matrix weighted = second * factors.asDiagonal();
        const Matrix pairs = first * weighted.transpose();
        weights.col(sample) = pairs.reshaped() / std::numbers::pi;
    }
    return weights;
}

} // namespace

ComplexMatrix FourierIntegral::evaluate() const {
    const auto between = [&](double from, double to) -> ComplexMatrix {
        const std::vector<double> samples = gaussLegendre(samplesPerOctave, from, to).nodes;
        const ComplexMatrix weights = sampleWeights(*this, samples, from, to).transpose();
        return tabulate(smooth, samples) * weights;
    };
    const int octaves = static_cast<int>(std::ceil(std::log2(highest / lowest)));
    ComplexMatrix sum = between(0, std::ldexp(highest, -octaves));
    for (int i = octaves; i > 0; --i) sum += between(std::ldexp(highest, -i), std::ldexp(highest, 1 - i));
    return sum;
}

} // namespace lenz::eddy_flaw
