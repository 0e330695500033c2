#include <lenz/sdk/mesh_names.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz {

std::vector<bool> regionsNamed(const Mesh& mesh, const Options& names) {
    std::vector<bool> listed(mesh.regionNames.size());
    for (const Options& name : names.items()) {
        const auto found = std::ranges::find(mesh.regionNames, name.text());
        if (found == mesh.regionNames.end()) {
            throw name.error(
                fmt::format("the mesh has no region \"{}\". {}", name.text(), suggest(name.text(), mesh.regionNames)));
        }
        listed[found - mesh.regionNames.begin()] = true;
    }
    return listed;
}

std::vector<IndexMatrix> numberedBoundaries(const Mesh& mesh, const std::string& stem, const Options& model) {
    const auto count = std::ranges::count_if(mesh.boundaries, [&](const auto& boundary) {
        const std::string& name = boundary.first;
        return name.starts_with(stem) && name.size() > stem.size() &&
               name.find_first_not_of("0123456789", stem.size()) == std::string::npos;
    });
    std::vector<IndexMatrix> boundaries;
    for (int number = 1; number <= (count == 1 ? 2 : count); ++number) {
        const auto found = mesh.boundaries.find(stem + std::to_string(number));
        if (found == mesh.boundaries.end()) {
            throw model.error(
                fmt::format("the mesh has no boundary \"{0}{1}\". Two or more {0}s must count from 1, without gaps.",
                            stem, number));
        }
        boundaries.push_back(found->second);
    }
    return boundaries;
}

} // namespace lenz
