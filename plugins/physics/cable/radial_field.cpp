#include "radial_field.hpp"

#include <lenz/sdk/bessel.hpp>

namespace lenz::cable {
namespace {

double annulusArea(double inner, double outer) { return pi * (outer - inner) * (outer + inner); }

} // namespace

RadialField::RadialField(double radius, const Vector& edges, const Medium& metal)
    : metal_(metal), wavenumber_(metal.wavenumber()), stations_(edges.size() + 2) {
    // On the way out each station notes the decay across the layer outside it. On the way in those multiply up.
    for (Index i = 0; i <= edges.size(); ++i) {
        Station& from = stations_[i];
        const double to = i < edges.size() ? edges[i] : radius;
        const Crossing crossing = i % 2 == 0
                                      ? crossMetal(from, to)
                                      : Crossing{from.ratio + vacuumPermeability * annulusArea(from.radius, to), 1};
        from.field = crossing.decay;
        stations_[i + 1] = {to, crossing.ratio, 1};
    }
    for (Index i = edges.size(); i >= 0; --i) stations_[i].field *= stations_[i + 1].field;
}

RadialField::Crossing RadialField::crossMetal(const Station& from, double to) const {
    const Complex farArgument = wavenumber_ * to;
    if (to == from.radius || std::norm(farArgument) < 1e-20) { // The eddy currents are below round-off.
        return {from.ratio + metal_.permeability * annulusArea(from.radius, to), 1};
    }
    const Complex fluxScale = 2 * pi * metal_.permeability / wavenumber_;
    const Complex attenuation = std::exp(-wavenumber_ * (to - from.radius));
    const ScaledBessel far = scaledBessel(farArgument);
    if (from.radius < 1e-10 * to) return {fluxScale * to * far.i1 / far.i0, attenuation / far.i0}; // H = I₀(γr)

    // H = I₀(γr) + t K₀(γr), where t gives y its value at the near side. There, the Wronskian gives H.
    const Complex nearArgument = wavenumber_ * from.radius;
    const ScaledBessel near = scaledBessel(nearArgument);
    const Complex q = from.ratio / (fluxScale * from.radius);
    const Complex denominator = near.k1 + q * near.k0;
    const Complex t = attenuation * attenuation * (near.i1 - q * near.i0) / denominator;
    const Complex farField = far.i0 + t * far.k0;
    return {fluxScale * to * (far.i1 - t * far.k1) / farField, attenuation / (nearArgument * denominator * farField)};
}

Complex RadialField::fieldAt(double radius) const {
    std::size_t layer = 0;
    while (layer + 2 < stations_.size() && stations_[layer + 1].radius < radius) ++layer;
    const Station& outside = stations_[layer + 1];
    if (layer % 2 == 1) return outside.field;
    const Station here{radius, crossMetal(stations_[layer], radius).ratio, 1};
    return outside.field * crossMetal(here, outside.radius).decay;
}

/// y obeys dy/d(r²) = πμ − iωσ y²/(4πr²), with μ₀ and no σ in air, and a change of y reaches the surface times H².
RadialField::Slopes RadialField::slopes() const {
    Slopes result{.bySquaredEdge = ComplexVector(std::ssize(stations_) - 2)};
    Complex airShare = 0;
    for (std::size_t i = 1; i < stations_.size(); ++i) {
        const auto& [radius, ratio, field] = stations_[i];
        const double sign = i % 2 == 1 ? 1 : -1; // Whether the metal lies inside.
        const Complex eddies = radius > 0 ? metal_.drag() * ratio * ratio / (4 * pi * radius * radius) : 0;
        const Complex inMetal = sign * field * field * (pi * metal_.permeability - eddies);
        // By Lommel's integral, these terms add up to ∫H² over the metal.
        result.byPermeability += radius * radius * inMetal / metal_.permeability;
        if (i + 1 == stations_.size()) break;
        const Complex inAir = -sign * field * field * pi * vacuumPermeability;
        result.bySquaredEdge[static_cast<Index>(i) - 1] = inMetal + inAir;
        airShare += radius * radius * inAir;
    }
    // Scaling every μ up and σ down by one factor scales the flux by it. For weak eddy currents that identity cancels.
    const bool weak = std::norm(wavenumber_ * stations_.back().radius) < 1e-7;
    result.byConductivity =
        weak ? staticSlopeByConductivity()
             : (metal_.permeability * result.byPermeability + airShare - flux()) / metal_.conductivity;
    return result;
}

/// −iω ∫ y²/(2πr) dr over the metal, in each layer of which y = offset + πμr².
Complex RadialField::staticSlopeByConductivity() const {
    const Complex growth = pi * metal_.permeability;
    Complex integral = 0;
    for (std::size_t i = 0; i < stations_.size(); i += 2) {
        const double inner = stations_[i].radius * stations_[i].radius;
        const double outer = stations_[i + 1].radius * stations_[i + 1].radius;
        const Complex offset = stations_[i].ratio - growth * inner;
        if (inner > 0) integral += offset * offset * std::log(outer / inner);
        integral += growth * (outer - inner) * (2.0 * offset + growth * (outer + inner) / 2.0);
    }
    return Complex(0, -metal_.omega) * integral / (4 * pi);
}

} // namespace lenz::cable
