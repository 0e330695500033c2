#pragma once

#include <complex>

namespace lenz {

/// Modified Bessel functions without their exponential growth and decay: e⁻ᶻ Iₙ(z) and eᶻ Kₙ(z).
/// The exponent is the whole of z, unlike that of AMOS and SciPy, which scale I by its real part.
struct ScaledBessel {
    std::complex<double> i0, i1, k0, k1;
};

/// For Re z ≥ 0 and z ≠ 0. The relative error is below 1e-13, except beside the zeros of I on the imaginary axis.
[[nodiscard]] ScaledBessel scaledBessel(std::complex<double> z);

} // namespace lenz
