#include <lenz/plugin.hpp>
#include <lenz/sdk/shape.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz {
namespace {

/// The coordinates of the grid's lines across one axis, ascending.
using Lines = std::vector<double>;

Lines evenLines(double low, double high, int cells) {
    Lines lines;
    for (int i = 0; i <= cells; ++i) lines.push_back(std::lerp(low, high, static_cast<double>(i) / cells));
    return lines;
}

/// Even lines, and one at each of `edges`. Edges that nearly coincide share a line, and even lines give way to edges.
Lines linesThrough(const Lines& even, const std::vector<double>& edges) {
    const double spacing = even[1] - even[0];
    Lines lines{even.front(), even.back()};
    const auto add = [&](double at, double clearance) {
        const auto next = std::ranges::lower_bound(lines, at);
        if (next == lines.begin() || next == lines.end()) return;
        if (*next - at > clearance && at - *(next - 1) > clearance) lines.insert(next, at);
    };
    for (const double edge : edges) add(edge, 1e-5 * spacing);
    for (const double line : even) add(line, spacing / 4);
    return lines;
}

Mesh rectangles(const Lines& x, const Lines& y) {
    const int across = static_cast<int>(x.size());
    const int along = static_cast<int>(y.size());
    Mesh mesh{.nodes = Matrix(2, across * along),
              .cells = IndexMatrix(4, (across - 1) * (along - 1)),
              .regionNames = {"domain"}};
    mesh.regions.resize(mesh.cellCount());
    for (int i = 0; i < across; ++i) {
        for (int j = 0; j < along; ++j) {
            const int node = i * along + j;
            mesh.nodes.col(node) << x[i], y[j];
            if (i + 1 == across || j + 1 == along) continue;
            mesh.cells.col(node - i) << node, node + along, node + along + 1, node + 1;
        }
    }
    return mesh;
}

/// The last inclusion that holds the centre of each cell, or -1.
std::vector<int> inclusionOfCells(const Mesh& mesh, const std::vector<Box>& boxes) {
    std::vector<int> numbers(mesh.cellCount(), -1);
    for (Index cell = 0; cell < mesh.cellCount(); ++cell) {
        const Point centre = cellCorners(mesh, cell).rowwise().mean();
        for (int i = 0; i < std::ssize(boxes); ++i) {
            if (signedDistance(boxes[i], centre) < 0) numbers[cell] = i;
        }
    }
    return numbers;
}

/// Equal rectangles, numbered along the second axis first. For simulation they are finer, and follow boxes.
class Grid final : public MeshSource {
public:
    Grid(const Options& options, const Context& context)
        : low_(options["min"].numbers()), high_(options["max"].numbers()), cells_(options["cells"].numbers()),
          simulation_(context.simulation) {
        constexpr double mostCells = 1e6;
        if (low_[0] >= high_[0] || low_[1] >= high_[1]) {
            throw options["max"].error("must exceed \"min\" along each axis.");
        }
        if (cells_[0] * cells_[1] > mostCells) {
            throw options["cells"].error(
                fmt::format("makes {} cells, and the limit is {}.", cells_[0] * cells_[1], mostCells));
        }
        for (const Inclusion& inclusion : readInclusions(context.inclusions, 2)) {
            const auto* box = std::get_if<Box>(&inclusion.shape);
            if (box != nullptr) boxes_.push_back(*box);
            onlyBoxes_ = onlyBoxes_ && box != nullptr;
        }
    }

    Mesh mesh(const MeshRequest& /*request*/) const override {
        Mesh result = rectangles(lines(0), lines(1));
        if (onlyBoxes_ && !boxes_.empty()) result.inclusions = inclusionOfCells(result, boxes_);
        return result;
    }

private:
    Lines lines(int axis) const {
        // Other shapes become volume fractions, which need this many cells to show them well.
        constexpr double fewestSimulated = 48;
        const double parts = simulation_ ? std::max(2.0, std::ceil(fewestSimulated / cells_[axis])) : 1;
        std::vector<double> edges;
        for (const Box& box : boxes_) edges.insert(edges.end(), {box.min[axis], box.max[axis]});
        return linesThrough(evenLines(low_[axis], high_[axis], static_cast<int>(parts * cells_[axis])), edges);
    }

    std::vector<double> low_;
    std::vector<double> high_;
    std::vector<double> cells_;
    bool simulation_;
    std::vector<Box> boxes_;
    bool onlyBoxes_ = true;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<MeshSource, Grid>("grid", "A rectangle of equal rectangular cells, in the region \"domain\".",
                                    {option::number("min", "m", "The lowest corner.").list(2, 2),
                                     option::number("max", "m", "The highest corner.").list(2, 2),
                                     option::integer("cells", "Along each axis.").between(1, 10000).list(2, 2)});
}

} // namespace lenz
