#pragma once

namespace lenz::report {

/// sRGB, each from 0 to 1.
struct Colour {
    double red;
    double green;
    double blue;
};

constexpr Colour ink{0.13, 0.15, 0.18};
constexpr Colour faintInk{0.42, 0.45, 0.50};
constexpr Colour gridInk{0.91, 0.92, 0.93};
constexpr Colour paper{1, 1, 1};

/// For series: hues that stay apart under the common colour blindnesses. Number 7 is grey.
[[nodiscard]] Colour paletteColour(int index);

/// From dark violet at 0 to yellow at 1, with a lightness that rises evenly.
[[nodiscard]] Colour sequentialColour(double position);

/// From blue at 0 through near white to red at 1, equally light on both sides.
[[nodiscard]] Colour divergingColour(double position);

} // namespace lenz::report
