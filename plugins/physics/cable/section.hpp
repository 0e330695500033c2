#pragma once

#include <lenz/sdk/lagrange.hpp>

namespace lenz::cable {

/// A cable's cross-section as finite elements for H − H_surface.
///
/// Where nothing conducts, H is constant. So all degrees of freedom of a cavity share one unknown, whose equation is
/// Faraday's law around it. Those on the surface, and in cavities that are open to it, are held at zero.
struct Section {
    /// Throws Unsupported for a mesh that is not a plane one of triangles without holes.
    Section(std::shared_ptr<const Mesh> triangles, int order, const std::vector<bool>& conducts);

    std::shared_ptr<const Mesh> mesh;
    LagrangeSpace space;
    std::vector<int> metal;                 ///< The cells that conduct.
    std::vector<std::vector<int>> cavities; ///< The cells of each connected piece that does not.
    IndexMatrix unknowns;                   ///< Of each cell's degrees of freedom, corners first; −1 where held.
    int unknownCount = 0;
};

} // namespace lenz::cable
