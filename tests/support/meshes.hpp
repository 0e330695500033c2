#pragma once

#include <lenz/sdk/cells.hpp>

#include <algorithm>
#include <numeric>

namespace lenz::test {

/// The unit square or cube, cut into 2 or 6 simplices and refined, with the boundaries "electrode1" at x = 0 and
/// "electrode2" at x = 1.
inline Mesh unitCube(int dimension, int refinements) {
    const int corners = 1 << dimension;
    Mesh mesh{.nodes = Matrix(dimension, corners), .regionNames = {"domain"}};
    for (int node = 0; node < corners; ++node) {
        for (int axis = 0; axis < dimension; ++axis) mesh.nodes(axis, node) = (node >> axis) & 1;
    }
    std::vector<int> axes(dimension);
    std::iota(axes.begin(), axes.end(), 0);
    std::vector<int> cells;
    do {
        cells.push_back(0);
        for (const int axis : axes) cells.push_back(cells.back() + (1 << axis));
        mesh.regions.push_back(0);
    } while (std::ranges::next_permutation(axes).found);
    mesh.cells = IndexMatrix::Map(cells.data(), dimension + 1, std::ssize(mesh.regions));
    for (const int side : {0, 1}) {
        const std::vector<int> nodes = dimension == 2 ? std::vector{0, 2} : std::vector{0, 2, 6, 0, 4, 6};
        mesh.boundaries["electrode" + std::to_string(side + 1)] =
            IndexMatrix::Map(nodes.data(), dimension, dimension - 1).array() + side;
    }
    for (int i = 0; i < refinements; ++i) mesh = refined(mesh);
    return mesh;
}

} // namespace lenz::test
