#include "extrusion.hpp"

#include <lenz/sdk/cells.hpp>

#include <algorithm>
#include <span>

namespace lenz::meshing {

std::vector<double> gradedHeights(std::vector<Level> levels, double largest, double growth) {
    constexpr double stride = 0.01; // Of a layer.
    std::ranges::sort(levels, {}, &Level::height);
    const auto sizeAt = [&](double height) {
        double size = largest;
        for (const Level& level : levels) size = std::min(size, level.size + growth * std::abs(height - level.height));
        return size;
    };
    std::vector<double> heights{levels.front().height};
    for (const Level& level : levels) {
        if (level.height - heights.back() < 1e-6 * largest) continue;
        // Marks at equal steps of ∫ dz / size, which a whole number of layers share out.
        std::vector<double> marks{heights.back()};
        while (marks.back() < level.height) marks.push_back(marks.back() + stride * sizeAt(marks.back()));
        const auto layers = static_cast<std::size_t>(std::ceil(stride * static_cast<double>(marks.size()) - 0.2));
        for (std::size_t layer = 1; layer < layers; ++layer) heights.push_back(marks[layer * marks.size() / layers]);
        heights.push_back(level.height);
    }
    return heights;
}

Mesh extrude(const Mesh& section, const std::vector<double>& heights) {
    const auto count = static_cast<int>(section.nodeCount());
    const Index layers = std::ssize(heights) - 1;
    Mesh mesh{.nodes = Matrix(3, count * (layers + 1)),
              .cells = IndexMatrix(4, 3 * layers * section.cellCount()),
              .regionNames = section.regionNames};
    for (Index level = 0; level <= layers; ++level)
        mesh.nodes.middleCols(level * count, count) << section.nodes, Matrix::Constant(1, count, heights[level]);

    Index next = 0;
    for (int layer = 0; layer < layers; ++layer) {
        for (Index triangle = 0; triangle < section.cellCount(); ++triangle) {
            // In the order of the nodes' numbers, neighbours cut their shared side along the same diagonal.
            Eigen::Vector3i base = section.cells.col(triangle).array() + layer * count;
            std::ranges::sort(std::span(base.data(), 3));
            Eigen::Matrix<int, 6, 1> prism;
            prism << base, base.array() + count;
            for (int first = 0; first < 3; ++first, ++next) {
                mesh.cells.col(next) = prism.segment<4>(first);
                if (signedVolume(cellCorners(mesh, next)) < 0) std::swap(mesh.cells(0, next), mesh.cells(1, next));
                mesh.regions.push_back(section.regions[triangle]);
            }
        }
    }
    return mesh;
}

} // namespace lenz::meshing
