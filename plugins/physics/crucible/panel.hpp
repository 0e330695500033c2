#pragma once

#include "body.hpp"

#include <lenz/algebra.hpp>
#include <lenz/sdk/quadrature.hpp>

namespace lenz::crucible {

/// A short stretch of a piece, with its own parameter u from 0 to 1. Towards a corner the piece's parameter goes as u³,
/// which makes the singular current smooth enough in u.
struct Panel {
    enum class Corner : std::uint8_t { None, AtStart, AtEnd };

    double from;
    double to;
    Corner corner = Corner::None;

    /// The piece's parameter and its derivative by u.
    [[nodiscard]] std::pair<double, double> parameter(double u) const;
    [[nodiscard]] double inverse(double t) const;
};

/// `count` panels, shorter towards the piece's ends, and further ones that shrink towards its corners.
[[nodiscard]] std::vector<Panel> panelsOf(const Piece& piece, int count);

/// Gauss nodes on a panel, and the integrals of the rings' potential against the polynomials through them.
class PanelRule {
public:
    explicit PanelRule(int order);

    [[nodiscard]] const Quadrature& gauss() const { return gauss_; }

    /// The value at u of the polynomial that belongs to each node.
    [[nodiscard]] Vector interpolation(double u) const;

    /// For each target, ∫ G(target, x(u)) ℓ_j(u) du. Points are (r, z) in columns, and the panel's nodes are the
    /// targets from `first` on.
    [[nodiscard]] Matrix integrate(const Eigen::Matrix2Xd& targets, Index first) const;

private:
    /// A rule on part of the panel: the polynomials at its points, in columns, and its weights.
    struct Part {
        Matrix polynomials;
        std::vector<double> weights;
    };
    class Integrator;

    [[nodiscard]] Part partFor(const Quadrature& rule) const;

    Quadrature gauss_;
    std::vector<Part> singular_; ///< For each node as the target.
};

} // namespace lenz::crucible
