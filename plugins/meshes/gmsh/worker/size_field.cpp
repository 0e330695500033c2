#include "size_field.hpp"

#include <gmsh.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

namespace lenz::worker {
namespace {

Position operator-(const Position& a, const Position& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
double dot(const Position& a, const Position& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
double length(const Position& a) { return std::sqrt(dot(a, a)); }

} // namespace

Position positionOf(const Json& coordinates) {
    return {coordinates.at(0), coordinates.at(1), coordinates.size() > 2 ? coordinates[2].get<double>() : 0};
}

void SizeField::addSphere(Position center, double radius, double size) {
    add([=](const Position& point) { return std::abs(length(point - center) - radius); }, size);
}

void SizeField::addSegment(Position from, Position to, double size) {
    const auto distance = [from, side = to - from](const Position& point) {
        const double along = std::clamp(dot(point - from, side) / dot(side, side), 0.0, 1.0);
        return length(point - from - Position{along * side.x, along * side.y, along * side.z});
    };
    add(distance, size);
}

void SizeField::addRing(Position center, double radius, double size) {
    const auto distance = [=](const Position& point) {
        const Position offset = point - center;
        return length({length({offset.x, offset.y}) - radius, offset.z});
    };
    add(distance, size);
}

double SizeField::at(const Position& point) const {
    double size = largest_;
    for (const Place& place : places_) {
        if (place.size < size) size = std::min(size, place.size + growth_ * place.distance(point));
    }
    return size;
}

void SizeField::generate(int dimension) const {
    gmsh::option::setNumber("Mesh.MeshSizeExtendFromBoundary", 0);
    gmsh::option::setNumber("Mesh.MeshSizeFromPoints", 0);
    gmsh::option::setNumber("Mesh.LcIntegrationPrecision", 1e-4);
    gmsh::model::mesh::setSizeCallback(
        [sizes = *this](int, int, double x, double y, double z) { return sizes.at({x, y, z}); });
    gmsh::model::mesh::generate(dimension);
}

} // namespace lenz::worker
