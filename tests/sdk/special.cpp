#include <lenz/sdk/bessel.hpp>
#include <lenz/sdk/quadrature.hpp>

#include <acb_hypgeom.h>
#include <arb_hypgeom.h>
#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

namespace {

using Complex = std::complex<double>;
using ArbFunction = void (*)(acb_ptr, acb_srcptr, acb_srcptr, slong);

double midpoint(arb_srcptr ball) { return arf_get_d(arb_midref(ball), ARF_RND_NEAR); }

/// Raises the precision until Arb proves 60 bits of the value.
Complex proven(ArbFunction function, int order, Complex z) {
    acb_ptr balls = _acb_vec_init(3);
    acb_set_si(balls + 1, order);
    acb_set_d_d(balls + 2, z.real(), z.imag());
    for (slong bits = 128; bits == 128 || acb_rel_accuracy_bits(balls) < 60; bits *= 2) {
        function(balls, balls + 1, balls + 2, bits);
    }
    const Complex value(midpoint(acb_realref(balls)), midpoint(acb_imagref(balls)));
    _acb_vec_clear(balls, 3);
    return value;
}

void checkAgainstArb(double modulus) {
    for (const double degrees : {-89.0, -45.0, -10.0, 0.0, 3.0, 25.0, 45.0, 70.0, 85.0, 89.0}) {
        const Complex z = std::polar(modulus, degrees * std::numbers::pi / 180);
        const lenz::ScaledBessel found = lenz::scaledBessel(z);
        CAPTURE(z);
        CHECK(std::abs(found.i0 / proven(acb_hypgeom_bessel_i_scaled, 0, z) - 1.0) < 1e-13);
        CHECK(std::abs(found.i1 / proven(acb_hypgeom_bessel_i_scaled, 1, z) - 1.0) < 1e-13);
        CHECK(std::abs(found.k0 / proven(acb_hypgeom_bessel_k_scaled, 0, z) - 1.0) < 1e-13);
        CHECK(std::abs(found.k1 / proven(acb_hypgeom_bessel_k_scaled, 1, z) - 1.0) < 1e-13);
    }
}

} // namespace

TEST_CASE("scaled Bessel functions agree with Arb from 1e-10 to 1e7") {
    for (int step = -40; step <= 28; ++step) checkAgainstArb(std::pow(10, step / 4.0));
}

TEST_CASE("scaled Bessel functions agree with Arb where one method hands over to the next") {
    for (int step = 10; step <= 220; ++step) checkAgainstArb(step / 10.0 - 1e-9);
    checkAgainstArb(19 + 1e-9);
}

TEST_CASE("scaled Bessel functions keep their Wronskian on the imaginary axis") {
    for (const double y : {-1e7, -30.0, 1e-3, 2.404825557695773, 7.0, 18.9, 19.1, 1e4}) {
        const Complex z(0, y);
        const auto [i0, i1, k0, k1] = lenz::scaledBessel(z);
        CHECK(std::abs(z * (i0 * k1 + i1 * k0) - 1.0) < 1e-13);
    }
}

TEST_CASE("Gauss-Legendre nodes and weights agree with Arb") {
    arb_ptr wanted = _arb_vec_init(2);
    for (const int points : {1, 2, 5, 16, 64, 301}) {
        const lenz::Quadrature rule = lenz::gaussLegendre(points);
        for (int i = 0; i < points; ++i) {
            arb_hypgeom_legendre_p_ui_root(wanted, wanted + 1, points, points - 1 - i, 128);
            CHECK(std::abs(rule.nodes[i] - midpoint(wanted)) < 1e-15);
            CHECK(std::abs(rule.weights[i] - midpoint(wanted + 1)) < 1e-15);
        }
    }
    _arb_vec_clear(wanted, 2);
}

TEST_CASE("Gauss-Legendre rules integrate polynomials exactly over an interval and over panels") {
    for (const auto& rule : {lenz::gaussLegendre(3, 1, 4), lenz::compositeGaussLegendre(3, {1, 1.5, 4})}) {
        double integral = 0;
        for (std::size_t i = 0; i < rule.nodes.size(); ++i) integral += rule.weights[i] * std::pow(rule.nodes[i], 5);
        CHECK(integral == doctest::Approx((4096.0 - 1) / 6).epsilon(1e-14));
    }
}
