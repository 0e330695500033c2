#include "body.hpp"

#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/disjoint_sets.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <span>

namespace lenz::ert {
namespace {

/// Which of `all` faces make up a boundary; none if the mesh lacks it.
std::set<std::size_t> facesNamed(const Mesh& mesh, const std::vector<Face>& all, const std::string& name) {
    std::set<std::size_t> found;
    if (!mesh.boundaries.contains(name)) return found;
    for (const auto& nodes : mesh.boundaries.at(name).colwise()) {
        std::array<int, 3> key{-1, -1, -1};
        std::ranges::partial_sort_copy(std::span(nodes.data(), nodes.size()), key);
        const auto face = std::ranges::lower_bound(all, key, {}, &Face::nodes);
        if (face == all.end() || face->nodes != key)
            throw InputError(fmt::format("the mesh's boundary \"{}\" is not made of its cells' faces.", name));
        found.insert(face - all.begin());
    }
    return found;
}

/// Those that cannot be reached from the far boundary without crossing the window.
std::vector<int> imagedCells(const Body& body, const std::vector<Face>& all, const std::set<std::size_t>& window) {
    DisjointSets pieces(body.mesh->cellCount());
    for (std::size_t i = 0; i < all.size(); ++i) {
        if (all[i].second >= 0 && !window.contains(i)) pieces.join(std::array{all[i].first, all[i].second});
    }
    std::set<int> padding;
    for (const Body::FarFace& face : body.far) padding.insert(pieces.root(face.cell));
    std::vector<int> cells;
    for (int cell = 0; cell < body.mesh->cellCount(); ++cell) {
        if (window.empty() || !padding.contains(pieces.root(cell))) cells.push_back(cell);
    }
    if (cells.empty()) throw InputError(R"(the mesh's boundary "window" shuts off no cell from the boundary "far".)");
    return cells;
}

/// A mesh of some cells alone, on which the nearest node marks each point electrode among them.
std::shared_ptr<const Mesh> meshOf(const Mesh& whole, const std::vector<int>& cells, const Electrodes& electrodes) {
    Mesh part{.cells = whole.cells(Eigen::all, cells), .regionNames = whole.regionNames};
    std::vector<int> numbers(whole.nodeCount(), -1);
    std::vector<int> nodes;
    for (int& node : part.cells.reshaped()) {
        if (numbers[node] < 0) {
            numbers[node] = static_cast<int>(nodes.size());
            nodes.push_back(node);
        }
        node = numbers[node];
    }
    part.nodes = whole.nodes(Eigen::all, nodes);
    for (const int cell : cells) {
        part.regions.push_back(whole.regions[cell]);
        if (!whole.inclusions.empty()) part.inclusions.push_back(whole.inclusions[cell]);
    }
    for (std::size_t i = 0; i < electrodes.sites.size(); ++i) {
        Index corner = 0;
        electrodes.sites[i].barycentric.maxCoeff(&corner);
        const int node = numbers[whole.cells(corner, electrodes.sites[i].cell)];
        if (node >= 0) part.boundaries[fmt::format("electrode{}", i + 1)] = IndexMatrix::Constant(1, 1, node);
    }
    return std::make_shared<const Mesh>(std::move(part));
}

/// A group for each sample, with the padding of the same material that is nearest to it; then the other padding.
std::vector<Body::Group> groupCells(const Body& body, const std::vector<int>& imaged, const std::vector<int>& wall,
                                    const ComplexVector& conductivity) {
    std::vector<Body::Group> groups;
    groups.reserve(imaged.size());
    for (const int cell : imaged) groups.push_back({{cell}, static_cast<int>(groups.size()), 1});
    const Matrix wallPoints = body.image->points(Eigen::all, wall);
    for (int cell = 0; cell < body.mesh->cellCount(); ++cell) {
        if (std::ranges::binary_search(imaged, cell)) continue;
        const Vector centre = cellCorners(*body.mesh, cell).rowwise().mean();
        Index nearest = 0;
        (wallPoints.colwise() - centre).colwise().squaredNorm().minCoeff(&nearest);
        const int sample = wall[nearest];
        if (conductivity[cell] == body.conductivity[sample]) {
            groups[sample].cells.push_back(cell);
        } else {
            groups.push_back({{cell}, sample, conductivity[cell] / body.conductivity[sample]});
        }
    }
    return groups;
}

} // namespace

Body makeBody(const std::shared_ptr<const Mesh>& mesh, const Electrodes& electrodes, const ComplexVector& conductivity,
              std::vector<Eigen::Matrix3d> tensors) {
    Body body{.mesh = mesh, .tensors = std::move(tensors)};
    const std::vector<Face> all = mesh->boundaries.contains("far") ? faces(*mesh) : std::vector<Face>();
    for (const std::size_t i : facesNamed(*mesh, all, "far"))
        body.far.push_back({all[i].first, Eigen::VectorXi::Map(all[i].nodes.data(), mesh->dimension())});
    const auto window = body.unbounded() ? facesNamed(*mesh, all, "window") : std::set<std::size_t>();
    const std::vector<int> imaged = imagedCells(body, all, window);

    Field image = cellField(window.empty() && electrodes.sites.empty() ? mesh : meshOf(*mesh, imaged, electrodes));
    if (body.unbounded() && mesh->dimension() == 2) image.axes = {"x", "z", "y"};
    body.image = std::make_shared<const Field>(std::move(image));
    body.conductivity = conductivity(imaged);

    std::vector<int> wall;
    for (const std::size_t i : window) {
        for (const int cell : {all[i].first, all[i].second}) {
            const auto sample = std::ranges::lower_bound(imaged, cell);
            if (sample != imaged.end() && *sample == cell) wall.push_back(static_cast<int>(sample - imaged.begin()));
        }
    }
    body.groups = groupCells(body, imaged, wall, conductivity);
    return body;
}

} // namespace lenz::ert
