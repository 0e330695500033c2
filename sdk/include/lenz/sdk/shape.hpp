#pragma once

#include <lenz/sdk/cells.hpp>

#include <variant>

namespace lenz {

/// A circle or a sphere.
struct Ball {
    Point center;
    double radius;
};

struct Box {
    Point min;
    Point max;
};

/// Along z, about its centre.
struct Cylinder {
    Point center;
    double radius;
    double height;
};

struct Polygon {
    Matrix vertices; ///< In columns.
};

using Shape = std::variant<Ball, Box, Cylinder, Polygon>;

/// The distance to the outline, negative inside.
[[nodiscard]] double signedDistance(const Shape& shape, const Point& point);

/// The part of a cell that lies inside a shape.
[[nodiscard]] double volumeFraction(const Shape& shape, const Corners& cell);

/// Flat faces cut a sphere or a cylinder short. This moves outwards the nodes of a mesh of tetrahedra that lie on its
/// curved surface, until the faces cut off as much as they add. `labels` has a number for each cell, and the surface is
/// where these differ or the mesh ends. Other shapes leave the mesh as it is.
void keepVolume(Mesh& mesh, const Shape& shape, const std::vector<int>& labels);

/// Declares a shape, each of whose forms also has the members `more`.
[[nodiscard]] Option shapeOption(std::string name, std::string help, int dimension,
                                 const std::vector<Option>& more = {});
[[nodiscard]] Shape readShape(const Options& options);

/// From a list of points. Throws if it crosses itself or encloses nothing.
[[nodiscard]] Polygon readPolygon(const Options& vertices);

struct Inclusion {
    Shape shape;
    Options material; ///< Not yet validated: that is for the model.
    Options place;    ///< For errors.
};

/// Validates the truth's `inclusions`, which may be absent.
[[nodiscard]] std::vector<Inclusion> readInclusions(const Options& inclusions, int dimension);

} // namespace lenz
