#include "front.hpp"

#include <numbers>

namespace lenz::solidification {

Vector Front::basis(double angle, int derivative) const {
    const Index order = coefficients_.size() / 2;
    Vector values(coefficients_.size());
    for (Index n = 0; n <= order; ++n) {
        const auto harmonic = static_cast<double>(n);
        const Complex term =
            std::polar(std::pow(harmonic, derivative), harmonic * angle + derivative * std::numbers::pi / 2);
        values[n] = term.real();
        if (n > 0) values[order + n] = term.imag();
    }
    return values;
}

double Front::extremeAngle(double sign) const {
    constexpr double turn = 2 * std::numbers::pi;
    const int samples = 16 * static_cast<int>(coefficients_.size());
    double best = 0;
    for (int i = 1; i < samples; ++i) {
        if (sign * radius(turn * i / samples) > sign * radius(best)) best = turn * i / samples;
    }
    for (int step = 0; step < 4 && sign * radius(best, 2) < 0; ++step) {
        best -= std::clamp(radius(best, 1) / radius(best, 2), -turn / samples, turn / samples);
    }
    return std::fmod(best + turn, turn);
}

double Front::area() const {
    return std::numbers::pi * (coefficients_[0] * coefficients_[0] + coefficients_.squaredNorm()) / 2;
}

Option orderOption() { return option::integer("order", "Of the front's Fourier series.").between(0, 64).byDefault(4); }

void addFrontBlocks(Layout& parameters, int order, double startRadius, double bore) {
    const Vector harmonics = Vector::LinSpaced(order + 1, 0, order);
    Vector lowest = Vector::Constant(order + 1, -bore);
    lowest[0] = 0;
    parameters.add({.name = "cos",
                    .unit = "m",
                    .start = startRadius * Vector::Unit(order + 1, 0),
                    .lower = lowest,
                    .upper = Vector::Constant(order + 1, bore),
                    .scale = bore,
                    .harmonics = harmonics});
    parameters.add({.name = "sin",
                    .unit = "m",
                    .start = Vector::Zero(order),
                    .lower = lowest.tail(order),
                    .upper = Vector::Constant(order, bore),
                    .scale = bore,
                    .harmonics = harmonics.tail(order)});
}

} // namespace lenz::solidification
