#pragma once

#include <lenz/sdk/shape.hpp>

namespace lenz {

/// A material: "air", or an object with the given properties.
[[nodiscard]] Option materialOption(std::vector<Option> properties);

/// The option "materials": such a material for each region of the mesh.
[[nodiscard]] Option materialsOption(std::vector<Option> properties);

/// The property "conductivity": `scalar`, or a tensor by its values along the axes or by its rows.
[[nodiscard]] Option conductivityOption(const Option& scalar);

/// What each cell of a mesh is made of. Later inclusions cover earlier ones. Where the mesh does not follow their
/// outlines, a cell holds the mean by volume.
class CellMaterials {
public:
    /// `materials` was declared with the same `properties`, and must name the mesh's regions. One called "air" may be
    /// left out.
    CellMaterials(const Mesh& mesh, const Options& materials, const Options& inclusions,
                  std::vector<Option> properties);

    /// A property in each cell. Air, and a material that omits the property, have the value `inAir`. A tensor
    /// counts as the mean of its diagonal.
    [[nodiscard]] ComplexVector property(const std::string& name, Complex inAir) const;

    /// Each cell's tensor of a property that air lacks, over the mean of its diagonal: the identity where it is
    /// isotropic. In 2D only the first two rows and columns count. Empty if no material has a tensor.
    [[nodiscard]] std::vector<Eigen::Matrix3d> tensors(const std::string& name) const;

private:
    struct Share {
        Index cell;
        std::size_t material;
        double fraction;
    };

    int dimension_;
    Index cellCount_;
    std::vector<Options> materials_; ///< The regions', then the inclusions'.
    std::vector<Share> shares_;      ///< In the order in which they are laid down.
};

} // namespace lenz
