#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace lenz {

/// Points in a plot. A NaN breaks a line, or closes an area and begins another.
struct Series {
    enum class Style : std::uint8_t { Line, Dashed, Points, Area };

    std::string label; ///< Empty to stay out of the legend.
    std::vector<double> x;
    std::vector<double> y;
    Style style = Style::Line;
    int colour = -1;            ///< An index into the palette, of which 7 is grey. By default, the series' position.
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
