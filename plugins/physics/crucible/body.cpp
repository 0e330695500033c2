#include "body.hpp"

#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/quadrature.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace lenz::crucible {

std::vector<MeridianPoint> Body::outline(int each) const {
    std::vector<MeridianPoint> points;
    const auto append = [&](const Piece& piece) {
        std::ranges::copy(sample(piece.curve, each), std::back_inserter(points));
    };
    std::ranges::for_each(base, append);
    append(melt);
    return points;
}

Curve spheroidArc(double radial, double axial, double centre, double from, double to) {
    return [=](double t) {
        const double sine = std::sin(std::lerp(from, to, t));
        const double cosine = std::cos(std::lerp(from, to, t));
        const double speed = std::hypot(radial * cosine, axial * sine);
        return MeridianPoint{radial * sine, centre - axial * cosine, (to - from) * radial * cosine,
                             (to - from) * axial * sine,
                             radial * axial / std::pow(speed, 3) + axial / (radial * speed)};
    };
}

Curve straightLine(double fromR, double fromZ, double toR, double toZ) {
    return [=](double t) {
        return MeridianPoint{std::lerp(fromR, toR, t), std::lerp(fromZ, toZ, t), toR - fromR, toZ - fromZ};
    };
}

Curve partOf(Curve curve, double from, double to) {
    return [whole = std::move(curve), from, to](double t) {
        MeridianPoint point = whole(std::lerp(from, to, t));
        point.dr *= to - from;
        point.dz *= to - from;
        return point;
    };
}

std::vector<MeridianPoint> sample(const Curve& curve, int count) {
    std::vector<MeridianPoint> points(count + 1);
    for (int i = 0; i <= count; ++i) points[i] = curve(1.0 * i / count);
    return points;
}

double parameterAtHeight(const Curve& curve, double z) {
    double low = 0;
    double high = 1;
    for (int bisection = 0; bisection < 52; ++bisection)
        (curve((low + high) / 2).z < z ? low : high) = (low + high) / 2;
    return low;
}

double distanceTo(const std::vector<MeridianPoint>& line, double r, double z) {
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t i = 1; i < line.size(); ++i) {
        const Eigen::Vector2d side(line[i].r - line[i - 1].r, line[i].z - line[i - 1].z);
        const Eigen::Vector2d offset(r - line[i - 1].r, z - line[i - 1].z);
        least = std::min(least, (offset - alongSegment(side, offset) * side).squaredNorm());
    }
    return std::sqrt(least);
}

bool encloses(const std::vector<MeridianPoint>& meridian, double r, double z) {
    bool inside = false;
    for (std::size_t i = 1; i < meridian.size(); ++i) {
        const MeridianPoint& a = meridian[i - 1];
        const MeridianPoint& b = meridian[i];
        if ((a.z > z) != (b.z > z) && std::lerp(a.r, b.r, (z - a.z) / (b.z - a.z)) > r) inside = !inside;
    }
    return inside;
}

double volumeWithin(const Curve& curve) {
    static const Quadrature rule = gaussLegendre(96, 0, 1);
    double volume = 0;
    for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
        const MeridianPoint point = curve(rule.nodes[i]);
        volume += rule.weights[i] * std::numbers::pi * point.r * point.r * point.dz;
    }
    return volume;
}

} // namespace lenz::crucible
