#include "canvas.hpp"

#include "png.hpp"

#include <array>
#include <numbers>
#include <stdexcept>

namespace lenz::report {
namespace {

constexpr int density = 2;

} // namespace

Canvas::Canvas(int width, int height)
    : surface_(cairo_image_surface_create(CAIRO_FORMAT_RGB24, density * width, density * height),
               cairo_surface_destroy),
      context_(cairo_create(surface_.get()), cairo_destroy) {
    cairo_scale(context_.get(), density, density);
    cairo_set_source_rgb(context_.get(), paper.red, paper.green, paper.blue);
    cairo_paint(context_.get());
    cairo_set_line_join(context_.get(), CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_cap(context_.get(), CAIRO_LINE_CAP_ROUND);
}

void Canvas::trace(const std::vector<Spot>& spots) {
    cairo_new_path(context_.get());
    for (const Spot& spot : spots) cairo_line_to(context_.get(), spot.x, spot.y);
}

void Canvas::line(const std::vector<Spot>& spots, const Pen& pen) {
    constexpr std::array<double, 2> dashes{5, 4};
    trace(spots);
    cairo_set_source_rgb(context_.get(), pen.colour.red, pen.colour.green, pen.colour.blue);
    cairo_set_line_width(context_.get(), pen.width);
    cairo_set_dash(context_.get(), dashes.data(), pen.dashed ? 2 : 0, 0);
    cairo_stroke(context_.get());
}

void Canvas::fill(const std::vector<Spot>& spots, Colour colour, double opacity) {
    trace(spots);
    cairo_set_source_rgba(context_.get(), colour.red, colour.green, colour.blue, opacity);
    cairo_fill(context_.get());
}

void Canvas::tile(const std::vector<Spot>& spots, Colour colour) {
    cairo_set_antialias(context_.get(), CAIRO_ANTIALIAS_NONE);
    fill(spots, colour);
    cairo_set_antialias(context_.get(), CAIRO_ANTIALIAS_DEFAULT);
}

void Canvas::dot(Spot centre, double radius, Colour colour) {
    cairo_new_path(context_.get());
    cairo_arc(context_.get(), centre.x, centre.y, radius, 0, 2 * std::numbers::pi);
    cairo_set_source_rgb(context_.get(), colour.red, colour.green, colour.blue);
    cairo_fill(context_.get());
}

double Canvas::textWidth(const std::string& text, const Lettering& lettering) {
    cairo_select_font_face(context_.get(), "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                           lettering.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(context_.get(), lettering.size);
    cairo_text_extents_t extents;
    cairo_text_extents(context_.get(), text.c_str(), &extents);
    return extents.x_advance;
}

void Canvas::text(Spot spot, const std::string& text, const Lettering& lettering) {
    const double width = textWidth(text, lettering);
    cairo_save(context_.get());
    cairo_translate(context_.get(), spot.x, spot.y);
    if (lettering.upright) cairo_rotate(context_.get(), -std::numbers::pi / 2);
    cairo_move_to(context_.get(), -lettering.align * width, 0.36 * lettering.size);
    cairo_set_source_rgb(context_.get(), lettering.colour.red, lettering.colour.green, lettering.colour.blue);
    cairo_show_text(context_.get(), text.c_str());
    cairo_restore(context_.get());
}

std::string Canvas::png() const { return encodePng(surface_.get()); }

} // namespace lenz::report
