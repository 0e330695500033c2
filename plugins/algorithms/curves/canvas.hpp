#pragma once

#include "loop.hpp"

#include <lenz/parameters.hpp>
#include <lenz/status.hpp>

namespace lenz::curves {

/// One object.
struct Curve {
    Loop loop;
    Label label;
    /// The logarithm of its value over the background's or, where values do not act by ratio, their scaled difference.
    double contrast;
};

using Curves = std::vector<Curve>;

/// What is expected of the contrasts of one class of objects.
struct Phase {
    double lowest; ///< Above `highest` if the image's bounds leave no room for the class.
    double highest;
    double mean;
    double spread;
    bool given; ///< Whether the mean is the user's.

    [[nodiscard]] bool possible() const { return lowest <= highest; }
};

/// The image on which curves are drawn. Lengths are in units of `radius`, that of a disc with the image's area.
class Canvas {
public:
    [[nodiscard]] static std::vector<Option> options();

    /// Throws Unsupported unless the image is a 2D field. It must outlive the canvas.
    Canvas(const Options& options, const Block& image);

    [[nodiscard]] const Block& image() const { return image_; }
    [[nodiscard]] double radius() const { return radius_; }
    /// Between a curve's vertices, and also the width over which its edge is blurred.
    [[nodiscard]] double spacing() const { return spacing_; }
    [[nodiscard]] const Phase& phase(Label label) const { return label == Label::Lower ? lower_ : higher_; }

    [[nodiscard]] Spot point(Index sample) const { return image_.field->points.col(sample) / radius_; }
    /// Points in a sample's cell, in columns, whose mean stands for its mean.
    [[nodiscard]] auto probes(Index sample) const { return probes_.middleCols(sample * probeCount_, probeCount_); }
    /// No probe is farther than this from its sample's point.
    [[nodiscard]] double probeReach() const { return probeReach_; }

    /// The nearest point of the image's edge, with a distance that is negative inside the image.
    [[nodiscard]] Loop::Foot wall(const Spot& point) const;

    /// The value of an object at a sample, and its derivative by the contrast.
    [[nodiscard]] std::pair<double, double> valueOf(double contrast, Index sample) const;
    [[nodiscard]] double contrastOf(double value, Index sample) const;
    /// How strongly a speck of this contrast scatters, per area: the slope of the value that has the same effect.
    [[nodiscard]] double strengthOf(double contrast, Index sample) const;

private:
    [[nodiscard]] Phase readPhase(const Options& options, Label label) const;

    const Block& image_;
    double radius_;
    double spacing_;
    Index probeCount_;
    Matrix probes_;
    double probeReach_ = 0;
    std::vector<Loop> rims_;
    std::vector<Loop> holes_;
    Phase lower_;
    Phase higher_;
};

} // namespace lenz::curves
