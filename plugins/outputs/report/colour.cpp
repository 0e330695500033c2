#include "colour.hpp"

#include <lenz/sdk/constants.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace lenz::report {
namespace {

/// From lightness, chroma and hue in degrees, in Ottosson's perceptual space Oklab.
Colour fromOklch(double lightness, double chroma, double hue) {
    const double a = chroma * std::cos(hue * radiansPerDegree);
    const double b = chroma * std::sin(hue * radiansPerDegree);
    const double l = std::pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
    const double m = std::pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
    const double s = std::pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
    const auto encode = [](double linear) {
        const double value = std::clamp(linear, 0.0, 1.0);
        return value <= 0.0031308 ? 12.92 * value : 1.055 * std::pow(value, 1 / 2.4) - 0.055;
    };
    return {encode(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
            encode(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
            encode(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s)};
}

} // namespace

Colour paletteColour(int index) {
    constexpr std::array<std::array<double, 3>, 8> colours{{{0.53, 0.14, 250},
                                                            {0.65, 0.17, 45},
                                                            {0.63, 0.13, 165},
                                                            {0.62, 0.14, 345},
                                                            {0.76, 0.15, 80},
                                                            {0.74, 0.11, 230},
                                                            {0.40, 0.14, 300},
                                                            {0.62, 0.01, 250}}};
    const auto& [lightness, chroma, hue] = colours.at(index % colours.size());
    return fromOklch(lightness, chroma, hue);
}

Colour sequentialColour(double position) {
    const double fromMiddle = position - 0.4;
    return fromOklch(std::lerp(0.28, 0.93, position), 0.09 + 0.25 * fromMiddle * fromMiddle,
                     std::lerp(305, 100, position));
}

Colour divergingColour(double position) {
    const double strength = std::abs(2 * position - 1);
    return fromOklch(std::lerp(0.965, 0.42, strength), 0.16 * std::sin(1.9 * strength), position < 0.5 ? 255 : 28);
}

} // namespace lenz::report
