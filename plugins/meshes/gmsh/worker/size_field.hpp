#pragma once

#include <nlohmann/json_fwd.hpp>

#include <functional>
#include <vector>

namespace lenz::worker {

using Json = nlohmann::json;

struct Position {
    double x = 0;
    double y = 0;
    double z = 0;
};

/// From a list of two or three numbers.
[[nodiscard]] Position positionOf(const Json& coordinates);

/// Cells have a given side on some places, and grow with the distance from them.
class SizeField {
public:
    using Distance = std::function<double(const Position&)>;

    SizeField(double largest, double growth) : largest_(largest), growth_(growth) {}

    void add(Distance distance, double size) { places_.push_back({std::move(distance), size}); }
    /// Its surface. In 2D that is a circle, and with no radius it is a point.
    void addSphere(Position center, double radius, double size);
    void addSegment(Position from, Position to, double size);
    /// A horizontal circle.
    void addRing(Position center, double radius, double size);

    [[nodiscard]] double at(const Position& point) const;

    /// Meshes Gmsh's model with these sizes and no others.
    void generate(int dimension) const;

private:
    struct Place {
        Distance distance;
        double size;
    };

    double largest_;
    double growth_;
    std::vector<Place> places_;
};

} // namespace lenz::worker
