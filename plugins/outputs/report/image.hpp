#pragma once

#include "axes.hpp"

#include <lenz/results.hpp>

namespace lenz::report {

/// How values become colours.
struct ColourScale {
    Scale scale;
    bool diverging = false;
    Vector opacities; ///< Of the samples of a field. Empty if none fades.

    [[nodiscard]] Colour colour(double value) const;
    [[nodiscard]] Colour colourOfSample(const Vector& values, Index sample) const;
    /// For the outlines of the truth. Black would vanish in the dark end of a scale that does not diverge.
    [[nodiscard]] Pen truthPen() const;

    /// For an image on `field`, which fades where a map of the state says that the data see little.
    [[nodiscard]] ColourScale fadedBy(const State& state, const Field& field) const;
};

/// One scale for the images of the block `name` in all methods and the truth. It diverges from the background if a
/// method fits a change.
[[nodiscard]] ColourScale sharedScale(const Results& results, const std::string& name);

/// A map's scale, which diverges from zero if it has values below that.
[[nodiscard]] ColourScale ownScale(const Map& map);

void drawColourBar(Canvas& canvas, const Rectangle& bar, const ColourScale& colours);

/// A field as PNG, with its colour bar and the numbers of the mesh's numbered boundaries. A 3D field is shown in
/// slices. If `truth` is not null and follows inclusions, their outlines are drawn on top, as are those of `objects`.
[[nodiscard]] std::string drawImage(const std::string& title, const Field& field, const Vector& values,
                                    const ColourScale& colours, const Mesh* truth,
                                    const std::vector<Object>& objects = {});

} // namespace lenz::report
