#pragma once

#include "coils.hpp"
#include "panel.hpp"

namespace lenz::crucible {

/// The flux density B along the meridian of a body that no field enters. Its surface current −B/μ₀ cancels the sources'
/// vector potential on the surface:
///
///     ∫ G(x, y) B(y) / μ₀ ds = A_sources(x).
///
/// One factorization serves all sources: 1 A in each circuit, then a uniform B_z of 1 T.
class SurfaceField {
public:
    struct Node {
        MeridianPoint point;
        double parameter; ///< Of its piece.
        double weight;    ///< ∫ f dt over the piece ≈ Σ weight · f.
    };

    /// The free surface has `panels` panels, and each piece of the base half as many, with `order` nodes on each.
    SurfaceField(const Body& body, const Coils& coils, int panels, int order);

    /// Those of the free surface are the last, from `firstOfMelt` on.
    [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
    [[nodiscard]] Index firstOfMelt() const { return firstOfMelt_; }

    /// B²/2μ₀ at each node, for RMS `strengths` of the sources.
    [[nodiscard]] Vector pressure(const Vector& strengths) const;

    /// B of each source at a parameter of the free surface.
    [[nodiscard]] Vector onMelt(double parameter) const;

    /// The magnetic force upwards on the free surface, and on the whole body.
    [[nodiscard]] std::pair<double, double> forces(const Vector& strengths) const;

private:
    Curve melt_;
    PanelRule rule_;
    std::vector<Panel> meltPanels_;
    std::vector<Node> nodes_;
    Index firstOfMelt_ = 0;
    Vector speeds_;    ///< ds/du at each node.
    Matrix densities_; ///< B · ds/du, nodes by sources.
};

/// Enough panels that none is much longer than the distance to the nearest coil, or to the axis.
[[nodiscard]] int panelsNeeded(const Body& body, const Coils& coils);

} // namespace lenz::crucible
