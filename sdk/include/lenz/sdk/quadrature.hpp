#pragma once

#include <vector>

namespace lenz {

/// ∫ f ≈ Σ weights[i] f(nodes[i])
struct Quadrature {
    std::vector<double> nodes, weights;
};

/// Exact for polynomials of degree below 2 · `points`. The nodes run from `from` to `to`.
[[nodiscard]] Quadrature gaussLegendre(int points, double from = -1, double to = 1);

/// A Gauss-Legendre rule of `points` nodes between each two neighbouring `edges`.
[[nodiscard]] Quadrature compositeGaussLegendre(int points, const std::vector<double>& edges);

/// The polynomial that is 1 at the node `own` and 0 at the others.
[[nodiscard]] inline double cardinal(const std::vector<double>& nodes, std::ptrdiff_t own, double x) {
    double value = 1;
    double scale = 1;
    for (std::ptrdiff_t other = 0; other < std::ssize(nodes); ++other) {
        if (other == own) continue;
        value *= x - nodes[other];
        scale *= nodes[own] - nodes[other];
    }
    return value / scale;
}

} // namespace lenz
