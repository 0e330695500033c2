#include "medium.hpp"

#include "skin.hpp"

#include <lenz/sdk/constants.hpp>
#include <lenz/sdk/materials.hpp>
#include <lenz/sdk/mesh_names.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::induction {
namespace {

std::vector<Option> materialProperties(bool eddyCurrents) {
    const Option permeability = option::number("permeability", "", "Relative.").positive().byDefault(1);
    if (!eddyCurrents) return {permeability};
    return {
        conductivityOption(option::number("conductivity", "S/m", "σ.").atLeast(0)),
        option::number("permittivity", "", "Relative. 0 leaves out the displacement current.").atLeast(0).byDefault(1),
        permeability};
}

Materials materialsIn(const CellMaterials& cells) {
    return {cells.property("conductivity", 0).real(), cells.property("permittivity", 1).real(),
            cells.property("permeability", 1).real()};
}

MeshRequest requestOf(const Options& options, const std::vector<Coil>& coils) {
    MeshRequest request{.sensors = centreLines(coils)};
    for (const auto& [name, material] : options["materials"].members()) {
        if (material.isText()) request.emptyRegions.push_back(name);
    }
    return request;
}

/// For each region of the mesh.
std::vector<bool> imagedRegions(const Options& regions, const Mesh& mesh) {
    if (regions.given()) return regionsNamed(mesh, regions);
    const std::vector<std::string>& names = mesh.regionNames;
    const bool hasRegion = std::ranges::count(names, "region") > 0;
    std::vector<bool> imaged(names.size());
    for (std::size_t i = 0; i < names.size(); ++i) imaged[i] = hasRegion ? names[i] == "region" : names[i] != "air";
    return imaged;
}

} // namespace

double Materials::skinDepth(Index cell, double angularFrequency) const {
    return std::sqrt(2 / (angularFrequency * vacuumPermeability * permeability[cell] * conductivity[cell]));
}

std::vector<Option> Medium::options(bool eddyCurrents) {
    std::vector<Option> options{
        materialsOption(materialProperties(eddyCurrents)),
        option::text("imaged",
                     "The regions that are unknown: by default \"region\" or, if the mesh has none, all but \"air\".")
            .oneOrList()
            .optional()};
    if (!eddyCurrents) return options;
    options.insert(
        options.end(),
        {option::choice("image", "The properties that are estimated; by default, the conductivity.",
                        {"conductivity", "permittivity", "permeability"})
             .oneOrList()
             .optional(),
         option::boolean("boundary_layers", "Line conductors with cells as thin as their skin.").byDefault(true)});
    return options;
}

Medium::Medium(const Options& options, const ModelContext& context, const std::vector<Coil>& coils,
               const Protocol& protocol)
    : mesh_(context.mesh(requestOf(options, coils))) {
    if (mesh_->dimension() != 3 || !hasSimplices(*mesh_))
        throw options.error("needs a mesh of tetrahedra, such as \"open-space\".");
    const double omega = std::ranges::max(protocol.angularFrequencies);
    const Options inclusions = context.inclusions();
    const auto fill = [&](const Options& shapes) {
        return CellMaterials(*mesh_, options["materials"], shapes, materialProperties(omega > 0));
    };
    if (omega > 0 && options["boundary_layers"].boolean()) {
        // Inclusions that the mesh does not follow have no surface to line.
        const Materials bodies = materialsIn(fill(mesh_->inclusions.empty() ? Options() : inclusions));
        mesh_ = std::make_shared<const Mesh>(withSkinLayers(*mesh_, bodies, omega, options["order"].integer()));
    }
    const CellMaterials cells = fill(inclusions);
    const Materials background = materialsIn(fill({}));
    start_ = materialsIn(cells);
    anisotropy_ = cells.tensors("conductivity");

    const std::vector<bool> imagedRegion = imagedRegions(options["imaged"], *mesh_);
    std::vector<int> imaged;
    for (int cell = 0; cell < mesh_->cellCount(); ++cell) {
        const auto differs = [&](Property property) {
            return (start_.*property)[cell] != (background.*property)[cell];
        };
        conducts_.push_back(start_.conductivity[cell] > 0 || start_.permittivity[cell] > 1);
        const bool isImaged = imagedRegion[mesh_->regions[cell]] || differs(&Materials::conductivity) ||
                              differs(&Materials::permittivity) || differs(&Materials::permeability);
        if (isImaged) imaged.push_back(cell);
        if (isImaged || conducts_.back() || start_.permeability[cell] != 1) active_.push_back(cell);
    }
    if (imaged.empty()) throw options["imaged"].error("is required: the mesh has no region but \"air\".");
    declareParameters(options, std::move(imaged), omega);
}

void Medium::declareParameters(const Options& options, std::vector<int> cells, double angularFrequency) {
    const auto field = std::make_shared<const Field>(cellField(mesh_, std::move(cells)));
    std::vector<std::string> names;
    for (const Options& name : options["image"].items()) {
        if (std::ranges::count(names, name.text()) > 0) throw name.error("is listed twice.");
        names.push_back(name.text());
    }
    if (names.empty()) names = {angularFrequency > 0 ? "conductivity" : "permeability"};
    for (const std::string& name : names) {
        const Property property = name == "conductivity"   ? &Materials::conductivity
                                  : name == "permittivity" ? &Materials::permittivity
                                                           : &Materials::permeability;
        const Vector start = (start_.*property)(field->cells);
        double scale = mean(*field, start);
        // In air, the conductivity whose skin is as deep as the image is wide.
        if (scale == 0 && name == "conductivity")
            scale = 2 / (angularFrequency * vacuumPermeability * std::pow(extent(*field), 2));
        properties_.push_back(property);
        parameters_.add({.name = name,
                         .unit = name == "conductivity" ? "S/m" : "",
                         .start = start,
                         .lower = Vector::Zero(start.size()),
                         .scale = scale > 0 ? scale : 1,
                         .parametrization = start.minCoeff() > 0 ? "log" : "linear",
                         .field = field});
    }
}

bool Medium::images(Property property) const { return std::ranges::count(properties_, property) > 0; }

std::vector<int> Medium::conductingCells(bool andEmpty) const {
    std::vector<bool> chosen = conducts_;
    if (andEmpty && (images(&Materials::conductivity) || images(&Materials::permittivity))) {
        for (const int cell : imagedCells()) chosen[cell] = true;
    }
    std::vector<int> cells = active_;
    std::erase_if(cells, [&](int cell) { return !chosen[cell]; });
    return cells;
}

bool Medium::fillsEmptyCells(const Materials& materials) const {
    return std::ranges::any_of(imagedCells(), [&](int cell) {
        return !conducts_[cell] && (materials.conductivity[cell] != 0 || materials.permittivity[cell] > 0);
    });
}

std::vector<int> Medium::permeableCells() const {
    std::vector<int> cells = active_;
    std::erase_if(cells, [&](int cell) {
        return start_.permeability[cell] == 1 &&
               !(images(&Materials::permeability) && std::ranges::binary_search(imagedCells(), cell));
    });
    return cells;
}

Materials Medium::materials(ConstVectorView parameters) const {
    Materials result = start_;
    for (std::size_t block = 0; block < properties_.size(); ++block)
        (result.*properties_[block])(imagedCells()) = parameters_.part(parameters, block);
    if (parameters.minCoeff() < 0 || result.permeability.minCoeff() == 0)
        throw Infeasible("a conductivity or permittivity is below 0, or a permeability is not above 0.");
    for (Index cell = 0; cell < mesh_->cellCount(); ++cell) {
        if (!conducts_[cell]) result.permittivity[cell] -= start_.permittivity[cell];
    }
    return result;
}

Eigen::Matrix3d Medium::anisotropy(Index cell) const {
    return isotropic() ? Eigen::Matrix3d::Identity() : anisotropy_[cell];
}

} // namespace lenz::induction
