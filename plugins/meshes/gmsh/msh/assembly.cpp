#include "content.hpp"

#include <lenz/sdk/cells.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::meshing::msh {
namespace {

/// Numbers the nodes that cells use, in the order of their tags.
class Numbering {
public:
    Numbering(std::vector<Content::Node> nodes, const std::vector<Tag>& corners)
        : nodes_(std::move(nodes)), numbers_(nodes_.size(), -1) {
        if (!std::ranges::is_sorted(nodes_, {}, &Content::Node::tag))
            std::ranges::sort(nodes_, {}, &Content::Node::tag);
        if (const auto twin = std::ranges::adjacent_find(nodes_, {}, &Content::Node::tag); twin != nodes_.end())
            throw InputError(fmt::format("node {} is listed twice.", twin->tag));
        for (const Tag tag : corners) numbers_[find(tag)] = 0;
        for (int& number : numbers_) number = number < 0 ? -1 : count_++;
    }

    /// A column for each simplex, with −1 for a node that no cell uses.
    [[nodiscard]] IndexMatrix simplices(const std::vector<Tag>& corners, int dimension) const {
        IndexMatrix result(dimension + 1, std::ssize(corners) / (dimension + 1));
        std::ranges::transform(corners, result.data(), [&](Tag tag) { return numbers_[find(tag)]; });
        return result;
    }

    [[nodiscard]] Matrix places() const {
        Matrix result(3, count_);
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            if (numbers_[i] >= 0) result.col(numbers_[i]) = Eigen::Vector3d::Map(nodes_[i].place.data());
        }
        return result;
    }

private:
    [[nodiscard]] std::size_t find(Tag tag) const {
        if (tag - 1 < nodes_.size() && nodes_[tag - 1].tag == tag) return tag - 1;
        const auto found = std::ranges::lower_bound(nodes_, tag, {}, &Content::Node::tag);
        if (found == nodes_.end() || found->tag != tag)
            throw InputError(fmt::format("an element refers to node {}, which it does not have.", tag));
        return found - nodes_.begin();
    }

    std::vector<Content::Node> nodes_;
    std::vector<int> numbers_;
    int count_ = 0;
};

/// A group without a name goes by its number.
std::string nameOf(const Content& content, int dimension, int group) {
    const auto found = content.names.find({dimension, group});
    return found != content.names.end() ? found->second : std::to_string(group);
}

/// Gives the corners of the cells, and notes their regions in the mesh.
std::vector<Tag> collectCells(const Content& content, int dimension, Mesh& mesh) {
    std::vector<Tag> corners;
    std::map<std::string, int> regions;
    for (const Content::Elements& block : content.elements) {
        if (block.dimension != dimension) continue;
        const std::string name = block.groups.empty() ? "domain" : nameOf(content, dimension, block.groups[0]);
        if (block.groups.size() > 1) {
            throw InputError(fmt::format(R"(the regions "{}" and "{}" share cells.)", name,
                                         nameOf(content, dimension, block.groups[1])));
        }
        const auto [region, isNew] = regions.emplace(name, regions.size());
        if (isNew) mesh.regionNames.push_back(name);
        corners.insert(corners.end(), block.corners.begin(), block.corners.end());
        mesh.regions.resize(corners.size() / (dimension + 1), region->second);
    }
    return corners;
}

Matrix coordinatesIn(int dimension, const Matrix& places) {
    if (!places.allFinite()) throw InputError("a node's coordinates are not finite.");
    const Vector widths = places.rowwise().maxCoeff() - places.rowwise().minCoeff();
    if (dimension == 2 && widths[2] > 1e-9 * widths.norm())
        throw InputError("it has no tetrahedra, and its triangles do not lie in a plane of constant z.");
    return places.topRows(dimension);
}

/// The groups of faces, and those of points that are electrodes.
void addBoundaries(const Content& content, const Numbering& numbering, Mesh& mesh) {
    for (const int dimension : {mesh.dimension() - 1, 0}) {
        std::map<std::string, std::vector<Tag>> groups;
        for (const Content::Elements& block : content.elements) {
            if (block.dimension != dimension) continue;
            for (const int group : block.groups)
                std::ranges::copy(block.corners, std::back_inserter(groups[nameOf(content, dimension, group)]));
        }
        for (const auto& [name, corners] : groups) {
            if (mesh.boundaries.contains(name) || (dimension == 0 && !name.starts_with("electrode"))) continue;
            mesh.boundaries[name] = numbering.simplices(corners, dimension);
            if (mesh.boundaries[name].minCoeff() < 0)
                throw InputError(fmt::format(R"(the boundary "{}" does not lie on its cells.)", name));
        }
    }
}

void refuseFlatCells(const Mesh& mesh) {
    for (Index cell = 0; cell < mesh.cellCount(); ++cell) {
        const Corners corners = cellCorners(mesh, cell);
        const double size = (corners.rowwise().maxCoeff() - corners.rowwise().minCoeff()).norm();
        if (measure(corners) > 1e-14 * size * size * (mesh.dimension() == 3 ? size : 1)) continue;
        throw InputError(fmt::format("cell {} has no {}.", cell + 1, mesh.dimension() == 2 ? "area" : "volume"));
    }
}

} // namespace

Mesh assemble(Content content) {
    std::erase_if(content.elements, [](const Content::Elements& block) { return block.corners.empty(); });
    int dimension = 0;
    for (const Content::Elements& block : content.elements) dimension = std::max(dimension, block.dimension);
    if (dimension < 2)
        throw InputError("it has no triangles or tetrahedra. Gmsh saves only the elements of physical groups.");

    Mesh mesh;
    const std::vector<Tag> corners = collectCells(content, dimension, mesh);
    const Numbering numbering(std::move(content.nodes), corners);
    mesh.cells = numbering.simplices(corners, dimension);
    mesh.nodes = coordinatesIn(dimension, numbering.places());
    addBoundaries(content, numbering, mesh);
    refuseFlatCells(mesh);
    return mesh;
}

} // namespace lenz::meshing::msh
