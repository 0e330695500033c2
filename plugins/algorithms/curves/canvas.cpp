#include "canvas.hpp"

#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/objects.hpp>
#include <lenz/sdk/outline.hpp>
#include <lenz/sdk/phases.hpp>
#include <lenz/sdk/statistics.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <ranges>

namespace lenz::curves {
namespace {

const Field& planeField(const Block& image) {
    if (!image.field || image.field->points.rows() != 2) throw Unsupported("it needs an image in 2D. Use level-set.");
    return *image.field;
}

/// The side of an equilateral triangle as large as the cells in which half of the area lies.
double typicalSide(const Field& field) {
    return std::sqrt(4 / std::numbers::sqrt3 * weightedQuantile(field.weights, field.weights, 0.5));
}

} // namespace

std::vector<Option> Canvas::options() {
    const auto phase = [](const char* name, const char* help) {
        return option::object(
                   name, help,
                   {option::number("value", "", "In the image's unit; by default, fitted freely.").optional(),
                    option::number("spread", "",
                                   "How far an object's own may differ: 1 is a factor of e, and 0 holds it.")
                        .atLeast(0)
                        .optional()})
            .withDefaults();
    };
    return {phase("lower", "Objects below the background."), phase("higher", "Objects above it."),
            option::number("spacing", "m", "Of a curve's vertices; by default, about that of the cells.")
                .positive()
                .optional()};
}

Canvas::Canvas(const Options& options, const Block& image)
    : image_(image), radius_(std::sqrt(planeField(image).weights.sum() / std::numbers::pi)),
      spacing_(options["spacing"].numberOr(0.85 * typicalSide(*image.field)) / radius_),
      probeCount_(image.field->mesh->cells.rows()), probes_(2, probeCount_ * image.size()),
      lower_(readPhase(options["lower"], Label::Lower)), higher_(readPhase(options["higher"], Label::Higher)) {
    constexpr double finest = 1e-3;
    if (spacing_ < finest && options["spacing"].given())
        throw options["spacing"].error(
            fmt::format("must be at least {:.2g} m in an image of this size.", finest * radius_));
    const Field& field = *image.field;
    for (Index sample = 0; sample < image.size(); ++sample) {
        const Matrix offsets =
            ((cellCorners(*field.mesh, field.cells[sample]) / radius_).colwise() - point(sample)) / 2;
        probes_.middleCols(sample * probeCount_, probeCount_) = offsets.colwise() + point(sample);
        probeReach_ = std::max(probeReach_, offsets.colwise().norm().maxCoeff());
    }
    for (const Object& piece : objectsOf(field, std::vector(image.size(), Label::Higher), image.start)) {
        for (const Matrix& outline : piece.outlines)
            (signedArea(outline) > 0 ? rims_ : holes_).emplace_back(outline / radius_);
    }
    constexpr double fewestAcross = 6;
    const auto isDeep = [&](Index sample) { return -wall(point(sample)).distance > fewestAcross / 2 * spacing_; };
    if (std::ranges::none_of(std::views::iota(Index{0}, image.size()), isDeep))
        throw Unsupported(
            "it needs an image in 2D that is at least 6 spacings across. Refine the mesh, or use level-set.");
}

Phase Canvas::readPhase(const Options& options, Label label) const {
    constexpr double faintest = 0.05;
    constexpr double strongest = 14; // A ratio of a million.
    const double usual = actsByRatio(image_) ? 2 : 0.5;
    const double sign = label == Label::Lower ? -1 : 1;
    const double limit = contrastOf(label == Label::Lower ? image_.lower[0] : image_.upper[0], 0);
    const double reach = std::min(strongest, sign * limit);
    const Options value = options["value"];
    Phase phase{sign > 0 ? faintest : -reach, sign > 0 ? reach : -faintest, sign * std::min(usual, reach),
                options["spread"].numberOr(value.given() ? 0 : usual), value.given()};
    if (!value.given()) return phase;
    if (sign * contrastOf(valueWithinBounds(value, image_), 0) <= 0) {
        throw value.error(fmt::format("must be {} than the background, {:.4g}.", labelName(label), image_.start[0]));
    }
    phase.mean = sign * std::min(strongest, sign * contrastOf(value.number(), 0));
    phase.lowest = phase.spread > 0 ? std::min(phase.lowest, phase.mean) : phase.mean;
    phase.highest = phase.spread > 0 ? std::max(phase.highest, phase.mean) : phase.mean;
    return phase;
}

Loop::Foot Canvas::wall(const Spot& point) const {
    Loop::Foot best{.distance = std::numeric_limits<double>::infinity()};
    const auto consider = [&](const std::vector<Loop>& loops, double sign) {
        for (const Loop& loop : loops) {
            const Loop::Foot foot = loop.nearest(point);
            if (std::abs(foot.distance) < std::abs(best.distance))
                best = {.distance = sign * foot.distance, .outwards = sign * foot.outwards};
        }
    };
    consider(rims_, 1);
    consider(holes_, -1);
    return best;
}

std::pair<double, double> Canvas::valueOf(double contrast, Index sample) const {
    const double value = withContrast(image_, image_.start[sample], contrast);
    return {value, contrastSlope(image_, value)};
}

double Canvas::contrastOf(double value, Index sample) const {
    return lenz::contrastOf(image_, value, image_.start[sample]);
}

/// A disc's polarizability is 2 (inside − outside) / (inside + outside).
double Canvas::strengthOf(double contrast, Index sample) const {
    return actsByRatio(image_) ? 2 * image_.start[sample] * std::tanh(contrast / 2) : image_.scale * contrast;
}

} // namespace lenz::curves
