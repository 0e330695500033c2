#pragma once

#include "material.hpp"

namespace lenz::cable {

/// The exact axial field in a round cable with concentric rings of air, for a field of 1 at the surface.
///
/// With Φ(r) the flux within r, Faraday's law is 2πr H′ = iωσΦ in the metal, and H is constant across a ring. Only the
/// ratio y = Φ/H is carried outwards, in scaled Bessel functions, so that nothing overflows at any frequency.
class RadialField {
public:
    /// The derivatives of the flux.
    struct Slopes {
        ComplexVector bySquaredEdge;
        Complex byPermeability; ///< The absolute one.
        Complex byConductivity;
    };

    /// `edges` ascend from 0 to `radius`: the inner and the outer radius of each ring.
    RadialField(double radius, const Vector& edges, const Medium& metal);

    [[nodiscard]] Complex flux() const { return stations_.back().ratio; }
    [[nodiscard]] Complex fieldAt(double radius) const;
    [[nodiscard]] Slopes slopes() const;

private:
    struct Station {
        double radius;
        Complex ratio; ///< y
        Complex field;
    };

    /// y at the far side of a layer, and H at the near side over H at the far side.
    struct Crossing {
        Complex ratio;
        Complex decay;
    };

    [[nodiscard]] Crossing crossMetal(const Station& from, double to) const;
    [[nodiscard]] Complex staticSlopeByConductivity() const;

    Medium metal_;
    Complex wavenumber_;
    /// The axis, the edges and the surface. Metal lies outside each even station, and air outside each odd one.
    std::vector<Station> stations_;
};

} // namespace lenz::cable
