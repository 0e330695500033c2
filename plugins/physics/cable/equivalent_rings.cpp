#include "equivalent_rings.hpp"

#include "drawings.hpp"

#include <algorithm>
#include <numeric>

namespace lenz::cable {
namespace {

struct Patch {
    double area = 0;
    Complex centroid; ///< x + iy

    Patch(const Mesh& mesh, const std::vector<int>& cells) {
        for (const int cell : cells) {
            const Corners corners = cellCorners(mesh, cell);
            area += measure(corners);
            centroid += measure(corners) * Complex(corners.row(0).mean(), corners.row(1).mean());
        }
        centroid /= area;
    }
};

Patch wholeOf(const Mesh& mesh) {
    std::vector<int> cells(mesh.cellCount());
    std::iota(cells.begin(), cells.end(), 0);
    return {mesh, cells};
}

/// The inner and outer radius of each ring, from the axis outwards.
std::vector<std::pair<double, double>> ringsOf(const Section& section, const Patch& whole) {
    std::vector<std::pair<double, double>> rings;
    for (const std::vector<int>& cells : section.cavities) {
        const Patch cavity(*section.mesh, cells);
        const double squares = cavity.area / pi; // b² − a²
        const double centre = std::max(std::abs(cavity.centroid - whole.centroid), std::sqrt(squares) / 2);
        const double outermost = std::sqrt(std::max(0.0, whole.area / pi - squares));
        const double inner = std::clamp(centre - squares / (4 * centre), 0.0, outermost);
        rings.emplace_back(inner, std::sqrt(inner * inner + squares));
    }
    std::ranges::sort(rings);
    return rings;
}

} // namespace

Quantities equivalentRings(const Section& section) {
    const Patch whole = wholeOf(*section.mesh);
    std::vector<double> inner;
    std::vector<double> outer;
    double lost = 0;
    for (const auto& [a, b] : ringsOf(section, whole)) {
        inner.push_back(a);
        outer.push_back(b);
        lost += pi * (b * b - a * a) / whole.area;
    }
    if (inner.empty()) return {{"lost_section", lost, ""}};
    return {{"lost_section", lost, ""}, {"inner", inner, "m"}, {"outer", outer, "m"}};
}

Plot equivalentRingsPlot(const Section& section) {
    const Mesh& mesh = *section.mesh;
    const auto isMetal = [&](int cell) { return std::ranges::binary_search(section.metal, cell); };
    Series outline{.label = "surface of the metal", .colour = 1};
    for (const Face& face : faces(mesh)) {
        if (isMetal(face.first) == isMetal(face.second)) continue;
        const Corners ends = faceCorners(mesh, face);
        outline.x.insert(outline.x.end(), {ends(0, 0), ends(0, 1), std::numeric_limits<double>::quiet_NaN()});
        outline.y.insert(outline.y.end(), {ends(1, 0), ends(1, 1), outline.x.back()});
    }
    Plot plot{"section", "Cross-section", {"x", "m"}, {"y", "m"}, {outline}, true};
    const Patch whole = wholeOf(mesh);
    for (const auto& [a, b] : ringsOf(section, whole)) {
        plot.series.push_back(
            outlineSeries(plot.series.size() == 1 ? "equivalent ring" : "", Vector{{a, b}}, whole.centroid));
    }
    return plot;
}

} // namespace lenz::cable
