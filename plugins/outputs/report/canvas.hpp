#pragma once

#include "colour.hpp"

#include <cairo.h>

#include <memory>
#include <string>
#include <vector>

namespace lenz::report {

/// A place on a canvas, in CSS pixels from its top left corner.
struct Spot {
    double x;
    double y;
};

struct Rectangle {
    double left;
    double top;
    double right;
    double bottom;

    [[nodiscard]] double width() const { return right - left; }
    [[nodiscard]] double height() const { return bottom - top; }
    [[nodiscard]] std::vector<Spot> corners() const {
        return {{left, top}, {right, top}, {right, bottom}, {left, bottom}};
    }
};

struct Pen {
    Colour colour = ink;
    double width = 1;
    bool dashed = false;
};

struct Lettering {
    double size = 11;
    Colour colour = ink;
    double align = 0.5; ///< Which part of the text's width lies on the spot: 0 its left end, 1 its right.
    bool bold = false;
    bool upright = false; ///< Turned to read upwards.
};

/// A white picture to draw on, with two device pixels to a CSS pixel.
class Canvas {
public:
    Canvas(int width, int height);

    void line(const std::vector<Spot>& spots, const Pen& pen);
    void fill(const std::vector<Spot>& spots, Colour colour, double opacity = 1);
    /// Without smoothing, so that neighbours leave no seams.
    void tile(const std::vector<Spot>& spots, Colour colour);
    void dot(Spot centre, double radius, Colour colour);
    /// The spot is at half the height of the capitals.
    void text(Spot spot, const std::string& text, const Lettering& lettering = {});
    [[nodiscard]] double textWidth(const std::string& text, const Lettering& lettering = {});

    [[nodiscard]] std::string png() const;

private:
    void trace(const std::vector<Spot>& spots);

    std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> surface_;
    std::unique_ptr<cairo_t, decltype(&cairo_destroy)> context_;
};

} // namespace lenz::report
