#include <lenz/sdk/bessel.hpp>

#include <cmath>
#include <numbers>
#include <utility>

// Equation numbers are those of the NIST Digital Library of Mathematical Functions.

namespace lenz {
namespace {

using Complex = std::complex<double>;
using std::numbers::pi;

/// The square of a term that no longer changes a sum of order one.
constexpr double negligibleNorm = 1e-33;

/// Without the guards against overflow that make the library's division slow.
Complex reciprocal(Complex z) { return std::conj(z) / std::norm(z); }

/// 10.25.2, 10.31.1 and 10.31.2. Cancellation costs K a factor of about exp(|z| + Re z) in accuracy.
ScaledBessel byPowerSeries(Complex z, double modulus) {
    const Complex quarterSquare = z * z / 4.0;
    Complex term = 1; // (z²/4)ᵏ / k!²
    double harmonic = 0;
    ScaledBessel sum{};
    for (int k = 0; std::norm(term) > negligibleNorm; ++k) {
        const double next = 1.0 / (k + 1);
        sum.i0 += term;
        sum.i1 += term * next;
        sum.k0 += term * harmonic;
        sum.k1 += term * (next * (harmonic + next / 2));
        harmonic += next;
        term *= quarterSquare * (next * next);
    }
    const Complex logarithm(std::log(modulus / 2) + std::numbers::egamma, std::arg(z));
    const Complex growth = std::exp(z);
    const Complex decay = reciprocal(growth);
    return {.i0 = decay * sum.i0,
            .i1 = decay * z / 2.0 * sum.i1,
            .k0 = growth * (sum.k0 - logarithm * sum.i0),
            .k1 = growth * (1.0 / z + z / 2.0 * (logarithm * sum.i1 - sum.k1))};
}

/// Miller's algorithm: recur downwards from far above, and normalize by a sum whose value is known.
ScaledBessel byRecurrence(Complex z, double modulus) {
    const Complex inverse = reciprocal(z);

    // Iₙ₋₁ = (2n/z) Iₙ + Iₙ₊₁, and I₀ + 2 Σ Iₙ = eᶻ (10.29.1, 10.35.5).
    Complex i = 1;
    Complex iAbove = 0;
    Complex iSum = 0;
    for (int n = 21 + static_cast<int>(1.75 * modulus); n > 0; --n) {
        iSum += i;
        iAbove = std::exchange(i, 2.0 * n * inverse * i + iAbove);
    }
    const Complex iScale = reciprocal(i + 2.0 * iSum);

    // Temme's sequence uₙ = (½)ₙ² U(n + ½, 1, 2z) / n!, with Σ uₙ = 1/√(2z) and eᶻ K₀ = √π u₀.
    Complex u = 1;
    Complex uAbove = 0;
    Complex uSum = 0;
    for (int n = 6 + static_cast<int>(320 / (modulus + z.real())); n > 0; --n) {
        uSum += u;
        const double factor = n / ((n - 0.5) * (n - 0.5));
        uAbove = std::exchange(u, 2 * factor * (z + static_cast<double>(n)) * u - factor * (n + 1) * uAbove);
    }
    const Complex kScale = std::sqrt(pi / 2 * inverse) * reciprocal(u + uSum);
    return {
        .i0 = iScale * i, .i1 = iScale * iAbove, .k0 = kScale * u, .k1 = kScale * (u + (u / 2.0 - uAbove) * inverse)};
}

/// Hankel's expansions, 10.40.2 and 10.40.5, whose smallest term is about exp(−2|z|).
ScaledBessel byAsymptoticSeries(Complex z) {
    const Complex inverse = reciprocal(z);
    ScaledBessel sum{1, 1, 1, 1};
    Complex term = 1; // Of order 0. That of order 1 is −(2k + 1)/(2k − 1) times as large.
    double sign = 1;
    for (int k = 1; std::norm(term) > negligibleNorm; ++k) {
        const double odd = 2 * k - 1;
        term *= inverse * (-odd * odd / (8 * k));
        const Complex firstOrder = term * (-(odd + 2) / odd);
        sign = -sign;
        sum.i0 += sign * term;
        sum.i1 += sign * firstOrder;
        sum.k0 += term;
        sum.k1 += firstOrder;
    }
    // The decaying part of I, which counts near the imaginary axis.
    if (z.real() < 19) {
        const Complex decaying = Complex(0, std::copysign(1.0, z.imag())) * std::exp(-2.0 * z);
        sum.i0 += decaying * sum.k0;
        sum.i1 -= decaying * sum.k1;
    }
    const Complex scale = std::sqrt(inverse / (2 * pi));
    return {.i0 = scale * sum.i0, .i1 = scale * sum.i1, .k0 = pi * scale * sum.k0, .k1 = pi * scale * sum.k1};
}

} // namespace

ScaledBessel scaledBessel(Complex z) {
    const double modulus = std::sqrt(std::norm(z));
    if (modulus + z.real() < 5) return byPowerSeries(z, modulus);
    if (modulus < 19) return byRecurrence(z, modulus);
    return byAsymptoticSeries(z);
}

} // namespace lenz
