#include "slices.hpp"

#include <lenz/sdk/cells.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::report {
namespace {

/// A plane on which the coordinate `normal` is `level`, drawn with two others to the right and upwards.
struct Cut {
    int right;
    int up;
    int normal;
    double level;
};

/// Where a plane meets a simplex, in order around it: a segment, a polygon or nothing.
std::vector<Spot> sectionOf(const Corners& simplex, const Cut& cut, const Axes& axes) {
    std::vector<Spot> spots;
    for (const auto& below : simplex.colwise()) {
        for (const auto& above : simplex.colwise()) {
            if (below[cut.normal] > cut.level || above[cut.normal] <= cut.level) continue;
            const double along = (cut.level - below[cut.normal]) / (above[cut.normal] - below[cut.normal]);
            spots.push_back(axes.spot(std::lerp(below[cut.right], above[cut.right], along),
                                      std::lerp(below[cut.up], above[cut.up], along)));
        }
    }
    if (spots.size() == 4) std::swap(spots[2], spots[3]);
    return spots;
}

std::vector<Corners> inclusionSurfaces(const Mesh* truth) {
    std::vector<Corners> surfaces;
    if (truth == nullptr || truth->inclusions.empty() || truth->dimension() != 3) return surfaces;
    for (const Face& face : faces(*truth)) {
        if (face.second >= 0 && truth->inclusions[face.first] != truth->inclusions[face.second])
            surfaces.push_back(faceCorners(*truth, face));
    }
    return surfaces;
}

bool within(const Rectangle& area, const Spot& spot) {
    return spot.x >= area.left && spot.x <= area.right && spot.y >= area.top && spot.y <= area.bottom;
}

} // namespace

std::string drawSlices(const std::string& title, const Field& field, const Vector& values, const ColourScale& colours,
                       const Mesh* truth) {
    constexpr double side = 160;
    constexpr double pitchX = side + 58;
    constexpr double pitchY = side + 62;
    const Mesh& mesh = *field.mesh;
    const Matrix nodes = mesh.nodes(Eigen::all, IndexMatrix(mesh.cells(Eigen::all, field.cells)).reshaped());
    const Vector low = nodes.rowwise().minCoeff();
    const Vector high = nodes.rowwise().maxCoeff();
    const auto scaleAlong = [&](int axis) {
        return Scale{{field.axes[axis], "m"}, low[axis], high[axis]}.padded(0.02);
    };
    // To a hundredth of the extent's power of ten, so that the label is short.
    const auto level = [&](int axis, double fraction) {
        const double step = std::pow(10, std::floor(std::log10(high[axis] - low[axis]) + 0.01) - 2);
        return step * std::round(std::lerp(low[axis], high[axis], fraction) / step) + 0.0;
    };
    const std::array<Cut, 5> cuts{{{0, 1, 2, level(2, 0.25)},
                                   {0, 1, 2, level(2, 0.5)},
                                   {0, 1, 2, level(2, 0.75)},
                                   {0, 2, 1, level(1, 0.5)},
                                   {1, 2, 0, level(0, 0.5)}}};
    const std::vector<Corners> outlines = inclusionSurfaces(truth);

    Canvas canvas(static_cast<int>(3 * pitchX + 14), static_cast<int>(2 * pitchY + 28));
    canvas.text({56, 15}, title, {.size = 12, .align = 0, .bold = true});
    Rectangle area{56, 46, 56 + side, 46 + side};
    for (const Cut& cut : cuts) {
        Axes axes{area, scaleAlong(cut.right), scaleAlong(cut.up)};
        axes.equalize();
        axes.draw(canvas, false);
        canvas.text({area.right, area.top - 8},
                    fmt::format("{} = {}", field.axes[cut.normal], axes.x.labelOf(cut.level)),
                    {.size = 10, .colour = faintInk, .align = 1});
        for (Index i = 0; i < values.size(); ++i) {
            const std::vector<Spot> section = sectionOf(cellCorners(mesh, field.cells[i]), cut, axes);
            if (!section.empty()) canvas.tile(section, colours.colourOfSample(values, i));
        }
        for (const Corners& face : outlines) {
            const std::vector<Spot> section = sectionOf(face, cut, axes);
            if (!section.empty() && within(area, section[0]) && within(area, section[1]))
                canvas.line(section, colours.truthPen());
        }
        const bool rowEnds = area.left > 2 * pitchX;
        const Spot next{rowEnds ? 56 : area.left + pitchX, rowEnds ? area.top + pitchY : area.top};
        area = {next.x, next.y, next.x + side, next.y + side};
    }
    drawColourBar(canvas, {area.left, area.top, area.left + 12, area.bottom}, colours);
    return canvas.png();
}

} // namespace lenz::report
