#include <lenz/sdk/quadrature.hpp>

#include <cmath>
#include <numbers>
#include <utility>

namespace lenz {
namespace {

/// Pₙ(x) and its slope, for |x| < 1.
std::pair<double, double> legendreWithSlope(int n, double x) {
    double previous = 0;
    double value = 1;
    for (int k = 1; k <= n; ++k) previous = std::exchange(value, ((2 * k - 1) * x * value - (k - 1) * previous) / k);
    return {value, n * (previous - x * value) / ((1 - x) * (1 + x))};
}

/// The root of Pₙ with this index, from the left, by Newton's method.
double legendreRoot(int n, int index) {
    double x = -std::cos(std::numbers::pi * (index + 0.75) / (n + 0.5));
    for (double step = 1; std::abs(step) > 1e-14;) {
        const auto [value, slope] = legendreWithSlope(n, x);
        step = value / slope;
        x -= step;
    }
    return x;
}

} // namespace

Quadrature gaussLegendre(int points, double from, double to) {
    const double half = (to - from) / 2;
    Quadrature rule;
    for (int i = 0; i < points; ++i) {
        const double x = legendreRoot(points, i);
        const double slope = legendreWithSlope(points, x).second;
        rule.nodes.push_back((from + to) / 2 + half * x);
        rule.weights.push_back(2 * half / ((1 - x) * (1 + x) * slope * slope));
    }
    return rule;
}

Quadrature compositeGaussLegendre(int points, const std::vector<double>& edges) {
    const Quadrature unit = gaussLegendre(points, 0, 1);
    Quadrature rule;
    for (std::size_t panel = 1; panel < edges.size(); ++panel) {
        const double width = edges[panel] - edges[panel - 1];
        for (int i = 0; i < points; ++i) {
            rule.nodes.push_back(edges[panel - 1] + width * unit.nodes[i]);
            rule.weights.push_back(width * unit.weights[i]);
        }
    }
    return rule;
}

} // namespace lenz
