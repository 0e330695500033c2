#include "filling.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/materials.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::cable {
namespace {

/// Only some sources of meshes follow a request for a skin.
void checkSkin(const Mesh& mesh, const std::vector<bool>& conducts, double skinDepth) {
    double thickest = 0;
    for (const Face& face : faces(mesh)) {
        if (face.second >= 0 || !conducts[face.first]) continue;
        thickest = std::max(thickest, 2 * measure(cellCorners(mesh, face.first)) / measure(faceCorners(mesh, face)));
    }
    if (thickest <= 2 * skinDepth) return;
    logWarning(fmt::format("cells at the cable's surface are up to {:.2g} m thick, but the skin only {:.2g} m, so the "
                           "flux at the highest frequencies will be off. Refine the mesh.",
                           thickest, skinDepth));
}

} // namespace

Filling::Filling(const Options& materials, const ModelContext& context, const std::vector<double>& frequencies) {
    const Options inclusions = context.inclusions();
    MeshRequest request;
    const auto consider = [&](const std::string& name, const Options& options) {
        const Material material = Material::read(options);
        material.warnIfActive(name, frequencies);
        for (const double frequency : frequencies) {
            const double depth = std::numbers::sqrt2 / std::abs(material.at(frequency).wavenumber());
            request.skinDepth = std::min(request.skinDepth, depth);
        }
    };
    for (const auto& [name, material] : materials.members()) consider(fmt::format("the region \"{}\"", name), material);
    for (const Inclusion& inclusion : readInclusions(inclusions, 2)) {
        consider("an inclusion", inclusion.material.as(materialOption(Material::properties())));
    }
    mesh = context.mesh(request);

    const CellMaterials byCell(*mesh, materials, inclusions, Material::properties());
    const ComplexVector permeability = byCell.property("permeability", 1);
    const ComplexVector conductivity = byCell.property("conductivity", 0);
    const ComplexVector slope = byCell.property("conductivity_slope", 0);
    for (Index cell = 0; cell < mesh->cellCount(); ++cell) {
        cells.push_back({permeability[cell], conductivity[cell], slope[cell]});
        conducts.push_back(conductivity[cell] != 0.0 || slope[cell] != 0.0);
    }
    if (std::ranges::count(conducts, true) == 0) throw materials.error("no part of the cross-section conducts.");
    checkSkin(*mesh, conducts, request.skinDepth);
}

} // namespace lenz::cable
