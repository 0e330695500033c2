#include <lenz/sdk/shape.hpp>

#include <lenz/sdk/outline.hpp>

#include <fmt/core.h>

namespace lenz {
namespace {

Point pointOf(const Options& coordinates) {
    const std::vector<double> numbers = coordinates.numbers();
    return Eigen::Map<const Vector>(numbers.data(), std::ssize(numbers));
}

} // namespace

Polygon readPolygon(const Options& vertices) {
    std::vector<Options> items = vertices.items();
    if (items.front().numbers() == items.back().numbers()) items.pop_back();
    const Index count = std::ssize(items);
    Polygon polygon{Matrix(2, count)};
    for (Index i = 0; i < count; ++i) polygon.vertices.col(i) = pointOf(items[i]);
    for (Index i = 0; i < count; ++i) {
        if (polygon.vertices.col(i) == polygon.vertices.col((i + 1) % count))
            throw items[(i + 1) % count].error("repeats the vertex before it.");
    }
    if (const auto sides = selfCrossing(polygon.vertices)) {
        throw vertices.error(
            fmt::format("the outline crosses itself, after the vertices {} and {}.", sides->first, sides->second));
    }
    if (signedArea(polygon.vertices) == 0) throw vertices.error("the outline encloses nothing.");
    return polygon;
}

Option shapeOption(std::string name, std::string help, int dimension, const std::vector<Option>& more) {
    const auto point = [&](const char* member) {
        return option::number(member, "m", "A point.").list(dimension, dimension);
    };
    const auto length = [](const char* member) { return option::number(member, "m", "A length.").positive(); };
    const auto shape = [&](const char* form, std::vector<Option> members) {
        members.insert(members.end(), more.begin(), more.end());
        return option::object(form, "", std::move(members));
    };
    const Option ball = shape(dimension == 2 ? "circle" : "sphere", {point("center"), length("radius")});
    const Option box = shape("box", {point("min"), point("max")});
    const Option own = dimension == 2 ? shape("polygon", {point("vertices").list(3)})
                                      : shape("cylinder", {point("center"), length("radius"), length("height")});
    return option::tagged(std::move(name), std::move(help), "shape", {ball, box, own});
}

Shape readShape(const Options& options) {
    const std::string name = options["shape"].text();
    if (name == "polygon") return readPolygon(options["vertices"]);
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

std::vector<Inclusion> readInclusions(const Options& inclusions, int dimension) {
    const Option declaration =
        shapeOption("inclusions", "", dimension, {option::any("material", "What it is made of.")});
    std::vector<Inclusion> result;
    for (const Options& item : inclusions.as(declaration.list(0)).items())
        result.push_back({readShape(item), item["material"], item});
    return result;
}

} // namespace lenz
