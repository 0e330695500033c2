#pragma once

#include <lenz/algebra.hpp>

#include <functional>

namespace lenz::eddy_flaw {

/// Some functions of the axial wavenumber α.
using Spectra = std::function<ComplexVector(double)>;

/// The integrals (1/π) ∫ sₖ(α) Re(aᵢ(α) conj bⱼ(α)) dα from 0 to `highest`, for all k, i and j.
///
/// The factors s are costly but smooth in ln α, so they are interpolated on each octave. The factors a and b are the
/// Fourier transforms of real functions of z: cheap, but oscillating.
struct FourierIntegral {
    Spectra smooth;
    Spectra first;
    Spectra second;
    double lowest; ///< Below it, s is close to a polynomial; 1/m.
    double highest;
    double reach; ///< The greatest distance between points of a first and a second function; m.

    /// A row for each k, and a column for each pair, with i running faster.
    [[nodiscard]] ComplexMatrix evaluate() const;
};

} // namespace lenz::eddy_flaw
