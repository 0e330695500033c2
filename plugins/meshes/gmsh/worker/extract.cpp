#include "jobs.hpp"

#include <gmsh.h>

#include <algorithm>
#include <array>
#include <map>
#include <unordered_map>

namespace lenz::worker {
namespace {

using Tags = std::vector<std::size_t>;

/// The corner nodes of an entity's elements. Elements of a higher order lose their other nodes.
Tags cornersIn(int dimension, int entity) {
    std::vector<int> types;
    std::vector<Tags> elements;
    std::vector<Tags> nodes;
    gmsh::model::mesh::getElements(types, elements, nodes, dimension, entity);
    Tags corners;
    for (std::size_t i = 0; i < types.size(); ++i) {
        std::string name;
        std::vector<double> localNodes;
        int ownDimension = 0;
        int order = 0;
        int nodeCount = 0;
        int cornerCount = 0;
        gmsh::model::mesh::getElementProperties(types[i], name, ownDimension, order, nodeCount, localNodes,
                                                cornerCount);
        if (cornerCount != dimension + 1) {
            throw std::runtime_error("it has elements of the type \"" + name + "\". Use triangles or tetrahedra.");
        }
        for (auto first = nodes[i].begin(); first != nodes[i].end(); first += nodeCount) {
            corners.insert(corners.end(), first, first + cornerCount);
        }
    }
    return corners;
}

/// A group without a name goes by its number.
std::vector<std::string> groupsOf(int dimension, int entity) {
    std::vector<int> groups;
    gmsh::model::getPhysicalGroupsForEntity(dimension, entity, groups);
    std::vector<std::string> names(groups.size());
    for (std::size_t i = 0; i < groups.size(); ++i) {
        gmsh::model::getPhysicalName(dimension, std::abs(groups[i]), names[i]);
        if (names[i].empty()) names[i] = std::to_string(std::abs(groups[i]));
    }
    return names;
}

std::vector<int> entitiesOf(int dimension) {
    gmsh::vectorpair entities;
    gmsh::model::getEntities(entities, dimension);
    std::vector<int> tags(entities.size());
    std::ranges::transform(entities, tags.begin(), &std::pair<int, int>::second);
    return tags;
}

int meshDimension() {
    for (const int dimension : {3, 2}) {
        std::vector<int> types;
        gmsh::model::mesh::getElementTypes(types, dimension);
        if (!types.empty()) return dimension;
    }
    throw std::runtime_error("it has no triangles or tetrahedra. Gmsh saves only the elements of physical groups.");
}

/// Numbers the nodes that cells use, in the order of their tags, and gives their coordinates.
std::vector<double> numberNodes(const Tags& cells, int dimension, std::unordered_map<std::size_t, int>& numbers) {
    Tags tags;
    std::vector<double> all;
    std::vector<double> parametric;
    gmsh::model::mesh::getNodes(tags, all, parametric, -1, -1, false, false);
    std::map<std::size_t, const double*> used;
    for (const std::size_t tag : cells) numbers[tag] = -1;
    for (std::size_t i = 0; i < tags.size(); ++i) {
        if (numbers.contains(tags[i])) used[tags[i]] = &all[3 * i];
    }
    if (used.size() != numbers.size()) throw std::runtime_error("an element refers to a node that it does not have.");

    std::vector<double> coordinates;
    const double* first = used.begin()->second;
    double width = 0;
    double height = 0;
    for (const auto& [tag, point] : used) {
        numbers[tag] = static_cast<int>(coordinates.size() / dimension);
        coordinates.insert(coordinates.end(), point, point + dimension);
        width = std::max(width, std::hypot(point[0] - first[0], point[1] - first[1]));
        height = std::max(height, std::abs(point[2] - first[2]));
    }
    if (dimension == 2 && height > 1e-9 * width) {
        throw std::runtime_error("it has no tetrahedra, and its triangles do not lie in a plane of constant z.");
    }
    return coordinates;
}

void refuseRepeatedCells(const std::vector<int>& cells, int corners) {
    std::vector<std::array<int, 4>> sorted;
    for (auto first = cells.begin(); first != cells.end(); first += corners) {
        std::copy(first, first + corners, sorted.emplace_back().begin());
        std::ranges::sort(sorted.back());
    }
    std::ranges::sort(sorted);
    if (std::ranges::adjacent_find(sorted) != sorted.end()) {
        throw std::runtime_error("a cell is listed twice. Each must belong to one physical group only.");
    }
}

} // namespace

Json extractMesh() {
    const int dimension = meshDimension();
    Tags cells;
    std::vector<int> regions;
    std::vector<std::string> regionNames;
    for (const int entity : entitiesOf(dimension)) {
        const Tags corners = cornersIn(dimension, entity);
        if (corners.empty()) continue;
        const std::vector<std::string> groups = groupsOf(dimension, entity);
        if (groups.size() > 1) {
            throw std::runtime_error("the regions \"" + groups[0] + "\" and \"" + groups[1] + "\" share cells.");
        }
        const std::string name = groups.empty() ? "domain" : groups.front();
        if (std::ranges::count(regionNames, name) == 0) regionNames.push_back(name);
        cells.insert(cells.end(), corners.begin(), corners.end());
        regions.resize(cells.size() / (dimension + 1),
                       static_cast<int>(std::ranges::find(regionNames, name) - regionNames.begin()));
    }

    std::unordered_map<std::size_t, int> numbers;
    const std::vector<double> nodes = numberNodes(cells, dimension, numbers);
    const auto append = [&](std::vector<int>& list, const Tags& tags, const std::string& name) {
        for (const std::size_t tag : tags) {
            if (!numbers.contains(tag))
                throw std::runtime_error("the boundary \"" + name + "\" does not lie on its cells.");
            list.push_back(numbers[tag]);
        }
    };
    std::vector<int> numberedCells;
    append(numberedCells, cells, "");
    refuseRepeatedCells(numberedCells, dimension + 1);
    std::map<std::string, std::vector<int>> boundaries;
    std::map<std::string, std::vector<int>> points;
    for (const int entity : entitiesOf(dimension - 1)) {
        for (const std::string& name : groupsOf(dimension - 1, entity))
            append(boundaries[name], cornersIn(dimension - 1, entity), name);
    }
    for (const int entity : entitiesOf(0)) {
        for (const std::string& name : groupsOf(0, entity)) {
            if (name.starts_with("electrode") && !boundaries.contains(name))
                append(points[name], cornersIn(0, entity), name);
        }
    }
    std::erase_if(boundaries, [](const auto& boundary) { return boundary.second.empty(); });
    return {{"dimension", dimension},      {"nodes", nodes},           {"cells", numberedCells}, {"regions", regions},
            {"region_names", regionNames}, {"boundaries", boundaries}, {"points", points}};
}

} // namespace lenz::worker
