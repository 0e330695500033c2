#pragma once

#include <lenz/sdk/shape.hpp>

namespace lenz {

/// A material: "air", or an object with the given properties.
[[nodiscard]] Option materialOption(std::vector<Option> properties);

/// The option "materials": such a material for each region of the mesh.
[[nodiscard]] Option materialsOption(std::vector<Option> properties);

/// What each cell of a mesh is made of. Later inclusions cover earlier ones. Where the mesh does not follow their
/// outlines, a cell holds the mean by volume.
class CellMaterials {
public:
    /// `materials` was declared with the same `properties`, and must name exactly the mesh's regions.
    CellMaterials(const Mesh& mesh, const Options& materials, const Options& inclusions,
                  std::vector<Option> properties);

    /// A property in each cell. Air, and a material that omits the property, have the value `inAir`.
    [[nodiscard]] ComplexVector property(const std::string& name, Complex inAir) const;

private:
    struct Share {
        Index cell;
        std::size_t material;
        double fraction;
    };

    Index cellCount_;
    std::vector<Options> materials_; ///< The regions', then the inclusions'.
    std::vector<Share> shares_;      ///< In the order in which they are laid down.
};

} // namespace lenz
