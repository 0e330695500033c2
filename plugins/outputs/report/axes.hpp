#pragma once

#include "canvas.hpp"

#include <lenz/plot.hpp>

namespace lenz::report {

/// A range of values along an axis or a colour bar.
struct Scale {
    Axis axis;
    double low = 0;
    double high = 1;

    struct Tick {
        double position;
        std::string label;
    };
    struct Ticks {
        std::vector<Tick> marks;
        std::string title; ///< The label with the unit of the marks, which may have gained a prefix.
    };

    /// 0 at `low`, 1 at `high`.
    [[nodiscard]] double position(double value) const;
    [[nodiscard]] double valueAt(double position) const;

    /// Wider on each side by a fraction of the range, and never of zero width.
    [[nodiscard]] Scale padded(double fraction) const;

    /// With the unit of the marks.
    [[nodiscard]] std::string labelOf(double value) const;

    /// Round values: at most about `count` of them.
    [[nodiscard]] Ticks ticks(double count) const;
};

/// A plotting area with its two scales.
struct Axes {
    Rectangle area;
    Scale x;
    Scale y;

    [[nodiscard]] Spot spot(double atX, double atY) const;

    /// Widens one scale so that a unit is as long on both.
    void equalize();

    /// The frame, marks and labels, with a grid if wanted.
    void draw(Canvas& canvas, bool grid) const;
};

} // namespace lenz::report
