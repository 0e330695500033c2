#pragma once

#include <lenz/parameters.hpp>
#include <lenz/status.hpp>

// What a method may say about an image besides its values.

namespace lenz {

/// A further image, such as a sensitivity or a probability.
struct Map {
    std::string name; ///< A short word, fit for a file name.
    std::string unit;
    std::shared_ptr<const Field> field;
    Vector values;
    /// It says how well the data see each sample, so that the image on the same field fades where it is small.
    bool fades = false;
};

/// A connected body that differs from the background.
struct Object {
    Label label;
    double value; ///< Of the imaged property, in its unit.
    double size;  ///< The area or volume.
    Vector centre;
    /// In 2D, if known: closed polygons with a column for each vertex. A point inside an odd number of them is inside.
    std::vector<Matrix> outlines;
};

} // namespace lenz
