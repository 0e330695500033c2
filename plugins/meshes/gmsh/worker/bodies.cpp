#include "bodies.hpp"

#include <gmsh.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <complex>

namespace lenz::worker {
namespace {

namespace occ = gmsh::model::occ;

/// From how far a point lies beyond each of a body's mutually perpendicular sides.
double signedDistance(double a, double b, double c) {
    const double deepest = std::max({a, b, c});
    return deepest < 0 ? deepest : std::hypot(std::max(a, 0.0), std::max(b, 0.0), std::max(c, 0.0));
}

void addSizes(const Json& solid, const SizeField::Distance& signedDistance, SizeField& sizes) {
    sizes.add([=](const Position& point) { return std::abs(signedDistance(point)); }, solid.at("size"));
    if (!solid.contains("inner_size")) return;
    sizes.add([=](const Position& point) { return std::max(signedDistance(point), 0.0); }, solid["inner_size"]);
}

/// Sweeps a horizontal section upwards, with its triangles repeated in each layer.
int stackLayers(int section, double height, int layers) {
    gmsh::vectorpair made;
    occ::extrude({{2, section}}, 0, 0, height, made, {layers});
    return made.at(1).second;
}

int addBox(const Json& solid, SizeField& sizes) {
    const Position low = positionOf(solid.at("min"));
    const Position high = positionOf(solid.at("max"));
    const auto distance = [=](const Position& p) {
        return signedDistance(std::max(low.x - p.x, p.x - high.x), std::max(low.y - p.y, p.y - high.y),
                              std::max(low.z - p.z, p.z - high.z));
    };
    addSizes(solid, distance, sizes);
    const auto corner = [&](unsigned bits) {
        return Position{((bits & 1U) != 0 ? high : low).x, ((bits & 2U) != 0 ? high : low).y,
                        ((bits & 4U) != 0 ? high : low).z};
    };
    for (unsigned from = 0; from < 8 && solid.contains("edge_size"); ++from) {
        for (const unsigned axis : {1U, 2U, 4U}) {
            if ((from & axis) == 0) sizes.addSegment(corner(from), corner(from | axis), solid["edge_size"]);
        }
    }
    if (solid.contains("layers"))
        return stackLayers(occ::addRectangle(low.x, low.y, low.z, high.x - low.x, high.y - low.y), high.z - low.z,
                           solid["layers"]);
    return occ::addBox(low.x, low.y, low.z, high.x - low.x, high.y - low.y, high.z - low.z);
}

int addCylinder(const Json& solid, SizeField& sizes) {
    const Position center = positionOf(solid.at("center"));
    const double radius = solid.at("radius");
    const double height = solid.at("height");
    const double bore = solid.value("inner_radius", -radius);
    const auto distance = [=](const Position& p) {
        const double out = std::hypot(p.x - center.x, p.y - center.y);
        return signedDistance(out - radius, bore - out, std::abs(p.z - center.z) - height / 2);
    };
    addSizes(solid, distance, sizes);
    for (const double end : {-0.5, 0.5}) {
        if (solid.contains("edge_size"))
            sizes.addRing({center.x, center.y, center.z + end * height}, radius, solid["edge_size"]);
    }
    if (solid.contains("layers"))
        return stackLayers(occ::addDisk(center.x, center.y, center.z - height / 2, radius, radius), height,
                           solid["layers"]);
    const auto rod = [&](double own) {
        return occ::addCylinder(center.x, center.y, center.z - height / 2, 0, 0, height, own);
    };
    const int outer = rod(radius);
    if (bore <= 0) return outer;
    gmsh::vectorpair tube;
    std::vector<gmsh::vectorpair> sources;
    occ::cut({{3, outer}}, {{3, rod(bore)}}, tube, sources);
    return tube.at(0).second;
}

} // namespace

int addOutline(const Json& outline, SizeField& sizes) {
    const double size = outline.at("size");
    if (outline.contains("radius")) {
        const Position center = positionOf(outline["center"]);
        const double radius = outline["radius"];
        sizes.addSphere(center, radius, size);
        return occ::addDisk(center.x, center.y, 0, radius, radius);
    }
    std::vector<Position> corners;
    std::vector<int> points;
    for (const Json& vertex : outline.at("vertices")) {
        const Position& corner = corners.emplace_back(positionOf(vertex));
        points.push_back(occ::addPoint(corner.x, corner.y, 0));
    }
    const std::size_t count = corners.size();
    const auto sideFrom = [&](std::size_t i) {
        const Position& next = corners[(i + 1) % count];
        return std::complex(next.x - corners[i].x, next.y - corners[i].y);
    };
    std::vector<int> lines(count);
    for (std::size_t i = 0; i < count; ++i) {
        lines[i] = occ::addLine(points[i], points[(i + 1) % count]);
        sizes.addSegment(corners[i], corners[(i + 1) % count], size);
        // Fields are singular where the outline turns sharply.
        const double turn = std::arg(sideFrom(i) / sideFrom((i + count - 1) % count));
        if (std::abs(turn) > 0.5) sizes.addSphere(corners[i], 0, size / 20);
    }
    return occ::addPlaneSurface({occ::addCurveLoop(lines)});
}

int addSolid(const Json& solid, SizeField& sizes) {
    if (solid.contains("min")) return addBox(solid, sizes);
    if (solid.contains("height")) return addCylinder(solid, sizes);
    const Position center = positionOf(solid.at("center"));
    const double radius = solid.at("radius");
    const auto distance = [=](const Position& p) {
        return std::hypot(p.x - center.x, p.y - center.y, p.z - center.z) - radius;
    };
    addSizes(solid, distance, sizes);
    return occ::addSphere(center.x, center.y, center.z, radius);
}

Pieces cutAlong(int dimension, int domain, const gmsh::vectorpair& bodies) {
    gmsh::vectorpair all{{dimension, domain}};
    std::vector<gmsh::vectorpair> piecesOf{all};
    if (!bodies.empty()) occ::fragment({{dimension, domain}}, bodies, all, piecesOf);
    Pieces pieces;
    for (const auto& piece : piecesOf.front()) pieces[piece.second] = {};
    for (int body = 0; body < std::ssize(bodies); ++body) {
        for (const auto& [own, piece] : piecesOf.at(body + 1)) {
            if (own == dimension && pieces.contains(piece)) pieces[piece].push_back(body);
        }
    }
    std::erase_if(all, [&](const auto& piece) { return piece.first < dimension || pieces.contains(piece.second); });
    occ::remove(all, true);
    occ::synchronize();
    return pieces;
}

void nameRegions(int dimension, const Pieces& pieces) {
    std::map<std::string, std::vector<int>> regions;
    for (const auto& [piece, bodies] : pieces) {
        std::string name = "-1";
        for (const int body : bodies) name += " " + std::to_string(body);
        regions[name].push_back(piece);
    }
    for (const auto& [name, own] : regions)
        gmsh::model::setPhysicalName(dimension, gmsh::model::addPhysicalGroup(dimension, own), name);
}

} // namespace lenz::worker
