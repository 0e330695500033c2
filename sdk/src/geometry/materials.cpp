#include <lenz/sdk/materials.hpp>

#include <Eigen/LU>
#include <fmt/format.h>

#include <algorithm>

namespace lenz {
namespace {

/// Zero beyond the mesh's dimension.
Eigen::Matrix3d tensorOf(const Options& given, int dimension) {
    Eigen::Matrix3d tensor = Eigen::Matrix3d::Identity();
    const std::vector<Options> rows = given.items();
    const auto checkLength = [&](const Options& list) {
        if (std::ssize(list.items()) == dimension) return;
        throw list.error(fmt::format("needs {0} entries, since the mesh is {0}D.", dimension));
    };
    checkLength(given);
    for (int i = 0; i < dimension; ++i) {
        if (rows.front().isList()) {
            checkLength(rows[i]);
            for (int j = 0; j < dimension; ++j) tensor(i, j) = rows[i].numbers()[j];
        } else {
            if (rows[i].isList()) throw rows[i].error("must be a number, as the first entry is.");
            tensor(i, i) = rows[i].number();
        }
    }
    if (tensor != tensor.transpose()) throw given.error("must be symmetric.");
    if (tensor(0, 0) <= 0 || tensor.topLeftCorner<2, 2>().determinant() <= 0 || tensor.determinant() <= 0)
        throw given.error("must be positive in every direction.");
    if (dimension == 2) tensor(2, 2) = 0;
    return tensor;
}

} // namespace

Option conductivityOption(const Option& scalar) {
    const Option tensor = option::number(scalar.name, scalar.unit, "").oneOrList().list(2, 3);
    Option either =
        option::either(scalar.name, scalar.help + " A list is a tensor: along the axes, or by rows.", {scalar, tensor});
    either.unit = scalar.unit;
    return either.byDefault(0);
}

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
    : dimension_(mesh.dimension()), cellCount_(mesh.cellCount()) {
    for (const auto& [name, material] : materials.members()) {
        if (std::ranges::count(mesh.regionNames, name) > 0) continue;
        throw material.error(fmt::format("the mesh has no region \"{}\". {}", name, suggest(name, mesh.regionNames)));
    }
    for (const std::string& name : mesh.regionNames) {
        if (!materials[name].given() && name != "air")
            throw materials.error(fmt::format("lacks the mesh's region \"{}\".", name));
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
        if (material[name].given() && material[name].isList())
            return Complex(tensorOf(material[name], dimension_).trace() / dimension_);
        return material[name].given() ? material[name].complex() : inAir;
    });
    ComplexVector result = ComplexVector::Zero(cellCount_);
    for (const Share& share : shares_) {
        result[share.cell] = (1 - share.fraction) * result[share.cell] + share.fraction * values[share.material];
    }
    return result;
}

std::vector<Eigen::Matrix3d> CellMaterials::tensors(const std::string& name) const {
    const auto isTensor = [&](const Options& material) { return material[name].given() && material[name].isList(); };
    if (std::ranges::none_of(materials_, isTensor)) return {};
    const Eigen::Matrix3d identity = Eigen::Vector3d(1, 1, dimension_ - 2).asDiagonal();
    std::vector<Eigen::Matrix3d> values(materials_.size());
    std::ranges::transform(materials_, values.begin(), [&](const Options& material) -> Eigen::Matrix3d {
        if (isTensor(material)) return tensorOf(material[name], dimension_);
        return (material[name].given() ? std::abs(material[name].complex()) : 0) * identity;
    });
    std::vector<Eigen::Matrix3d> result(cellCount_, Eigen::Matrix3d::Zero());
    for (const Share& share : shares_)
        result[share.cell] += share.fraction * (values[share.material] - result[share.cell]);
    for (Eigen::Matrix3d& tensor : result)
        tensor = tensor.trace() > 0 ? Eigen::Matrix3d(tensor * dimension_ / tensor.trace()) : identity;
    return result;
}

} // namespace lenz
