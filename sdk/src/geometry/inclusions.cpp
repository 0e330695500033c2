#include <lenz/sdk/shape.hpp>

#include <fmt/core.h>

namespace lenz {
namespace {

Option inclusionsOption(int dimension) {
    const auto point = [&](const char* name) {
        return option::number(name, "m", "A point.").list(dimension, dimension);
    };
    const auto length = [](const char* name) { return option::number(name, "m", "A length.").positive(); };
    const auto shape = [](const char* name, std::vector<Option> members) {
        members.push_back(option::any("material", "What it is made of."));
        return option::object(name, "", std::move(members));
    };
    const Option ball = shape(dimension == 2 ? "circle" : "sphere", {point("center"), length("radius")});
    const Option box = shape("box", {point("min"), point("max")});
    const Option own = dimension == 2 ? shape("polygon", {point("vertices").list(3)})
                                      : shape("cylinder", {point("center"), length("radius"), length("height")});
    return option::tagged("inclusions", "", "shape", {ball, box, own}).list(0);
}

Point pointOf(const Options& coordinates) {
    const std::vector<double> numbers = coordinates.numbers();
    return Eigen::Map<const Vector>(numbers.data(), std::ssize(numbers));
}

/// Twice the signed area of a triangle.
double turn(const Eigen::Vector2d& a, const Eigen::Vector2d& b, const Eigen::Vector2d& c) {
    return (b.x() - a.x()) * (c.y() - a.y()) - (b.y() - a.y()) * (c.x() - a.x());
}

Polygon polygonOf(const Options& vertices) {
    std::vector<Options> items = vertices.items();
    if (items.front().numbers() == items.back().numbers()) items.pop_back();
    const Index count = std::ssize(items);
    Polygon polygon{Matrix(2, count)};
    for (Index i = 0; i < count; ++i) polygon.vertices.col(i) = pointOf(items[i]);
    const auto at = [&](Index i) -> Eigen::Vector2d { return polygon.vertices.col(i % count); };
    double area = 0;
    for (Index i = 0; i < count; ++i) {
        if (at(i) == at(i + 1)) throw items[(i + 1) % count].error("repeats the vertex before it.");
        area += turn(at(0), at(i), at(i + 1));
        for (Index j = i + 2; j < count; ++j) {
            if (turn(at(i), at(i + 1), at(j)) * turn(at(i), at(i + 1), at(j + 1)) < 0 &&
                turn(at(j), at(j + 1), at(i)) * turn(at(j), at(j + 1), at(i + 1)) < 0) {
                throw vertices.error(fmt::format("the outline crosses itself, after the vertices {} and {}.", i, j));
            }
        }
    }
    if (area == 0) throw vertices.error("the outline encloses nothing.");
    return polygon;
}

Shape shapeOf(const Options& options) {
    const std::string name = options["shape"].text();
    if (name == "polygon") return polygonOf(options["vertices"]);
    if (name == "box") {
        Box box{pointOf(options["min"]), pointOf(options["max"])};
        if ((box.min.array() >= box.max.array()).any())
            throw options["max"].error("must exceed \"min\" along each axis.");
        return box;
    }
    const Point center = pointOf(options["center"]);
    if (name == "cylinder") return Cylinder{center, options["radius"].number(), options["height"].number()};
    return Ball{center, options["radius"].number()};
}

} // namespace

std::vector<Inclusion> readInclusions(const Options& inclusions, int dimension) {
    std::vector<Inclusion> result;
    for (const Options& item : inclusions.as(inclusionsOption(dimension)).items()) {
        result.push_back({shapeOf(item), item["material"], item});
    }
    return result;
}

} // namespace lenz
