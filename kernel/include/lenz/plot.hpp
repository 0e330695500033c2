#pragma once

#include <complex>
#include <cstdint>
#include <string>
#include <vector>

namespace lenz {

/// Points in a plot. A NaN breaks a line, or closes an area and begins another.
struct Series {
    enum class Style : std::uint8_t { Line, Dashed, Points, Area };

    static constexpr int grey = 7; ///< In the palette.

    void add(double atX, double atY) {
        x.push_back(atX);
        y.push_back(atY);
    }
    void add(std::complex<double> point) { add(point.real(), point.imag()); }

    std::string label; ///< Empty to stay out of the legend.
    std::vector<double> x;
    std::vector<double> y;
    Style style = Style::Line;
    int colour = -1;            ///< An index into the palette. By default, the series' position.
    std::vector<double> shades; ///< If not empty, a value for each point, which colours it.
};

struct Axis {
    std::string label;
    std::string unit;
    bool logarithmic = false;
};

/// A chart as data. Writers draw it.
struct Plot {
    std::string name; ///< A short word, fit for a file name.
    std::string title;
    Axis x;
    Axis y;
    std::vector<Series> series;
    bool equalScales = false; ///< For geometry: a unit is as long on both axes.
    Axis shade;               ///< What the series' shades mean.
};

} // namespace lenz
