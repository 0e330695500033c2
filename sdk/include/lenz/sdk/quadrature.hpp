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

} // namespace lenz
