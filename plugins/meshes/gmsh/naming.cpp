#include "naming.hpp"

#include "shapes.hpp"

#include <algorithm>

namespace lenz::meshing {

void makeOneDomain(Mesh& mesh, int firstInclusion) {
    const std::vector<std::vector<int>> bodies = coveringBodies(mesh);
    for (const int region : mesh.regions)
        mesh.inclusions.push_back(std::max(-1, bodies[region].back() - firstInclusion));
    mesh.regions.assign(mesh.cellCount(), 0);
    mesh.regionNames = {"domain"};
}

void nameFaces(Mesh& mesh, const std::function<std::string(const Face&)>& nameOf) {
    const int corners = mesh.dimension();
    std::map<std::string, std::vector<int>> boundaries;
    for (const Face& face : faces(mesh)) {
        const std::string name = nameOf(face);
        if (name.empty()) continue;
        std::vector<int>& nodes = boundaries[name];
        nodes.insert(nodes.end(), face.nodes.begin(), face.nodes.begin() + corners);
    }
    for (const auto& [name, nodes] : boundaries)
        mesh.boundaries[name] = IndexMatrix::Map(nodes.data(), corners, std::ssize(nodes) / corners);
}

std::string electrodeName(std::ptrdiff_t index) { return "electrode" + std::to_string(index + 1); }

void nameNode(Mesh& mesh, const std::string& name, const Point& point) {
    int node = 0;
    (mesh.nodes.colwise() - Vector(point)).colwise().squaredNorm().minCoeff(&node);
    mesh.boundaries[name] = IndexMatrix::Constant(1, 1, node);
}

} // namespace lenz::meshing
