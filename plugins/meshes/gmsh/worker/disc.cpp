#include "jobs.hpp"

#include <gmsh.h>

#include <algorithm>
#include <complex>
#include <map>
#include <numbers>

namespace lenz::worker {
namespace {

namespace occ = gmsh::model::occ;
using Point = std::complex<double>;

Point pointOf(const Json& pair) { return {pair.at(0).get<double>(), pair.at(1).get<double>()}; }

int addPoint(Point point) { return occ::addPoint(point.real(), point.imag(), 0); }

/// Cells have a given side on some points, segments and circles, and grow with the distance from them.
class SizeField {
public:
    SizeField(double largest, double growth) : largest_(largest), growth_(growth) {}

    void addCircle(Point center, double radius, double size) { circles_.push_back({center, radius, size}); }
    void addSegment(Point from, Point to, double size) { segments_.push_back({from, to - from, size}); }

    double at(Point point) const {
        double size = largest_;
        for (const Circle& circle : circles_) {
            size = std::min(size, circle.size +
                                      growth_ * std::abs(std::sqrt(std::norm(point - circle.center)) - circle.radius));
        }
        for (const Segment& segment : segments_) {
            const double along = std::clamp(((point - segment.from) / segment.side).real(), 0.0, 1.0);
            size = std::min(size, segment.size + growth_ * std::abs(point - segment.from - along * segment.side));
        }
        return size;
    }

private:
    struct Circle {
        Point center;
        double radius;
        double size;
    };
    struct Segment {
        Point from;
        Point side;
        double size;
    };

    double largest_;
    double growth_;
    std::vector<Circle> circles_;
    std::vector<Segment> segments_;
};

/// The unit disc, with a node at each edge.
int addDisc(const Json& edges, SizeField& sizes) {
    constexpr double fullTurn = 2 * std::numbers::pi;
    if (edges.empty()) return occ::addDisk(0, 0, 0, 1, 1);
    std::vector<double> angles;
    for (const Json& edge : edges) {
        const double angle = edge.at("angle");
        angles.push_back(std::remainder(angle, fullTurn));
        sizes.addCircle(std::polar(1.0, angle), 0, edge.at("size"));
    }
    std::ranges::sort(angles);
    angles.push_back(angles.front() + fullTurn);

    std::vector<int> points;
    for (std::size_t i = 0; i + 1 < angles.size(); ++i) {
        // An arc through two points must be less than half a turn.
        const int pieces = 1 + static_cast<int>((angles[i + 1] - angles[i]) / 2);
        for (int piece = 0; piece < pieces; ++piece) {
            points.push_back(addPoint(std::polar(1.0, std::lerp(angles[i], angles[i + 1], 1.0 * piece / pieces))));
        }
    }
    const int centre = addPoint(0);
    std::vector<int> arcs(points.size());
    for (std::size_t i = 0; i < points.size(); ++i)
        arcs[i] = occ::addCircleArc(points[i], centre, points[(i + 1) % points.size()]);
    occ::remove({{0, centre}});
    return occ::addPlaneSurface({occ::addCurveLoop(arcs)});
}

int addOutline(const Json& outline, SizeField& sizes) {
    const double size = outline.at("size");
    if (outline.contains("radius")) {
        const Point center = pointOf(outline["center"]);
        const double radius = outline["radius"];
        sizes.addCircle(center, radius, size);
        return occ::addDisk(center.real(), center.imag(), 0, radius, radius);
    }
    std::vector<Point> corners;
    std::vector<int> points;
    for (const Json& vertex : outline.at("vertices")) points.push_back(addPoint(corners.emplace_back(pointOf(vertex))));
    const std::size_t count = corners.size();
    std::vector<int> lines(count);
    for (std::size_t i = 0; i < count; ++i) {
        const Point next = corners[(i + 1) % count];
        lines[i] = occ::addLine(points[i], points[(i + 1) % count]);
        sizes.addSegment(corners[i], next, size);
        // Fields are singular where the outline turns sharply.
        const double turn = std::arg((next - corners[i]) / (corners[i] - corners[(i + count - 1) % count]));
        if (std::abs(turn) > 0.5) sizes.addCircle(corners[i], 0, size / 20);
    }
    return occ::addPlaneSurface({occ::addCurveLoop(lines)});
}

/// Cuts the disc along the outlines, and gives the inclusion that covers each piece.
std::map<int, int> cutAlong(int disc, const gmsh::vectorpair& outlines) {
    if (outlines.empty()) return {{disc, -1}};
    gmsh::vectorpair pieces;
    std::vector<gmsh::vectorpair> piecesOf;
    occ::fragment({{2, disc}}, outlines, pieces, piecesOf);
    std::map<int, int> owners;
    for (int source = 0; source < std::ssize(piecesOf); ++source) {
        for (const auto& [dimension, piece] : piecesOf[source]) {
            if (source == 0 || owners.contains(piece)) owners[piece] = source - 1;
        }
    }
    std::erase_if(pieces, [&](const auto& piece) { return owners.contains(piece.second); });
    occ::remove(pieces, true);
    return owners;
}

} // namespace

void meshDisc(const Json& job) {
    SizeField sizes(job.at("size"), job.at("growth"));
    sizes.addCircle(0, 1, job.at("rim_size"));
    const int disc = addDisc(job.at("edges"), sizes);
    gmsh::vectorpair outlines;
    for (const Json& outline : job.at("outlines")) outlines.emplace_back(2, addOutline(outline, sizes));
    std::map<int, std::vector<int>> regions;
    for (const auto& [piece, owner] : cutAlong(disc, outlines)) regions[owner].push_back(piece);
    occ::synchronize();
    for (const auto& [owner, pieces] : regions) {
        gmsh::model::setPhysicalName(2, gmsh::model::addPhysicalGroup(2, pieces), std::to_string(owner));
    }

    gmsh::option::setNumber("Mesh.MeshSizeExtendFromBoundary", 0);
    gmsh::option::setNumber("Mesh.MeshSizeFromPoints", 0);
    gmsh::option::setNumber("Mesh.LcIntegrationPrecision", 1e-4);
    gmsh::model::mesh::setSizeCallback([sizes](int, int, double x, double y, double) { return sizes.at({x, y}); });
    gmsh::model::mesh::generate(2);
}

} // namespace lenz::worker
