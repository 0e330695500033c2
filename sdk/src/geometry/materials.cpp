#include <lenz/sdk/materials.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace lenz {

Option materialOption(std::vector<Option> properties) {
    return option::either(
        "material", "What it is made of.",
        {option::choice("material", "", {"air"}), option::object("material", "", std::move(properties))});
}

Option materialsOption(std::vector<Option> properties) {
    Option materials = materialOption(std::move(properties)).map();
    materials.name = "materials";
    materials.help = "The material of each region of the mesh, by name.";
    return materials;
}

CellMaterials::CellMaterials(const Mesh& mesh, const Options& materials, const Options& inclusions,
                             std::vector<Option> properties)
    : cellCount_(mesh.cellCount()) {
    for (const auto& [name, material] : materials.members()) {
        if (std::ranges::count(mesh.regionNames, name) > 0) continue;
        throw material.error(fmt::format("the mesh has no region \"{}\". {}", name, suggest(name, mesh.regionNames)));
    }
    for (const std::string& name : mesh.regionNames) {
        if (!materials[name].given()) throw materials.error(fmt::format("lacks the mesh's region \"{}\".", name));
        materials_.push_back(materials[name]);
    }
    for (Index cell = 0; cell < cellCount_; ++cell)
        shares_.push_back({cell, static_cast<std::size_t>(mesh.regions[cell]), 1});

    const Option declaration = materialOption(std::move(properties));
    int number = 0;
    for (const Inclusion& inclusion : readInclusions(inclusions, mesh.dimension())) {
        const std::size_t before = shares_.size();
        for (Index cell = 0; cell < cellCount_; ++cell) {
            const double fraction = mesh.inclusions.empty() ? volumeFraction(inclusion.shape, cellCorners(mesh, cell))
                                                            : static_cast<double>(mesh.inclusions[cell] == number);
            if (fraction > 0) shares_.push_back({cell, materials_.size(), fraction});
        }
        if (shares_.size() == before) {
            throw inclusion.place.error(
                "lies outside the mesh, or is covered by later inclusions. Lengths are in metres.");
        }
        materials_.push_back(inclusion.material.as(declaration));
        ++number;
    }
}

ComplexVector CellMaterials::property(const std::string& name, Complex inAir) const {
    std::vector<Complex> values(materials_.size());
    std::ranges::transform(materials_, values.begin(), [&](const Options& material) {
        return material[name].given() ? material[name].complex() : inAir;
    });
    ComplexVector result = ComplexVector::Zero(cellCount_);
    for (const Share& share : shares_) {
        result[share.cell] = (1 - share.fraction) * result[share.cell] + share.fraction * values[share.material];
    }
    return result;
}

} // namespace lenz
