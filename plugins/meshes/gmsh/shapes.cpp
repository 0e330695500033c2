#include "shapes.hpp"

#include <nlohmann/json.hpp>

#include <iterator>
#include <sstream>

namespace lenz::meshing {
namespace {

Vector widthsOf(const Json& body) {
    if (body.contains("radius")) {
        const double radius = body["radius"];
        return Eigen::Vector2d(radius, body.value("height", radius));
    }
    const Json corners = body.contains("min") ? Json::array({body["min"], body["max"]}) : body.at("vertices");
    Matrix points(std::ssize(corners[0]), std::ssize(corners));
    for (Index i = 0; i < points.size(); ++i) points(i) = corners[i / points.rows()][i % points.rows()];
    return points.rowwise().maxCoeff() - points.rowwise().minCoeff();
}

} // namespace

Json listOf(const Point& point) { return std::vector<double>(point.begin(), point.end()); }

Json bodyOf(const Shape& shape, double unit, double reach) {
    if (const auto* ball = std::get_if<Ball>(&shape))
        return {{"center", listOf(ball->center / unit)}, {"radius", ball->radius / unit}};
    if (const auto* cylinder = std::get_if<Cylinder>(&shape)) {
        return {{"center", listOf(cylinder->center / unit)},
                {"radius", cylinder->radius / unit},
                {"height", cylinder->height / unit}};
    }
    Matrix corners(2, 4);
    if (const auto* box = std::get_if<Box>(&shape)) {
        const Point low = (box->min / unit).cwiseMax(-reach).cwiseMin(reach);
        const Point high = (box->max / unit).cwiseMax(-1.5 * reach).cwiseMin(1.5 * reach);
        if (low.size() == 3) return {{"min", listOf(low)}, {"max", listOf(high)}};
        corners << low[0], high[0], high[0], low[0], low[1], low[1], high[1], high[1];
    } else {
        corners = std::get<Polygon>(shape).vertices / unit;
    }
    Json outline;
    for (const auto& corner : corners.colwise()) outline["vertices"].push_back(listOf(corner));
    return outline;
}

double thicknessOf(const Json& body) { return widthsOf(body).minCoeff(); }
double breadthOf(const Json& body) { return widthsOf(body).maxCoeff(); }

Shape shifted(Shape shape, const Point& offset) {
    if (auto* ball = std::get_if<Ball>(&shape)) ball->center += offset;
    if (auto* cylinder = std::get_if<Cylinder>(&shape)) cylinder->center += offset;
    if (auto* box = std::get_if<Box>(&shape)) *box = {box->min + offset, box->max + offset};
    if (auto* polygon = std::get_if<Polygon>(&shape)) polygon->vertices.colwise() += Vector(offset);
    return shape;
}

std::vector<std::vector<int>> coveringBodies(const Mesh& mesh) {
    std::vector<std::vector<int>> bodies;
    for (const std::string& name : mesh.regionNames) {
        std::istringstream indices(name);
        bodies.emplace_back(std::istream_iterator<int>(indices), std::istream_iterator<int>());
    }
    return bodies;
}

} // namespace lenz::meshing
