#pragma once

#include <lenz/mesh.hpp>
#include <lenz/sdk/quadrature.hpp>

namespace lenz::ert {

/// The stretch of a 2D body's rim along which a plate's edges may move without a new mesh: to the middle of each gap.
///
/// The contact's energy ∫ (u − U)² is a sum over fixed points of the track's faces. Their weights integrate the covered
/// part of each face exactly, so the data are smooth in the edges' places.
class Track {
public:
    /// A point of the rule, `along` of the way from one node to another.
    struct Sample {
        Eigen::Vector2i nodes;
        double along;
    };

    /// The weight of each sample, in metres, and its derivative by the outward shift of each edge.
    struct Cover {
        Vector weights;
        Eigen::MatrixX2d slopes;
    };

    /// The nodes run with the body on their left, and `places` says how far along each is. The plate as meshed covers
    /// the places from 0 to `width`.
    Track(std::vector<int> nodes, std::vector<double> places, double width, std::pair<double, double> reach);

    [[nodiscard]] double width() const { return width_; }
    [[nodiscard]] std::vector<Sample> samples() const;

    /// With the first and the last edge shifted outwards. Throws Infeasible beyond the reach, or if nothing is left.
    [[nodiscard]] Cover cover(const Eigen::Vector2d& shifts) const;

private:
    [[nodiscard]] Vector basis(double along) const;

    std::vector<int> nodes_;
    std::vector<double> places_;
    double width_;
    std::pair<double, double> reach_;          ///< The lowest and the highest place of an edge.
    Quadrature rule_ = gaussLegendre(5, 0, 1); ///< The square of a second-order potential has five coefficients.
};

/// One for each plate, or none unless the option `movable` is true.
[[nodiscard]] std::vector<Track> tracksOf(const Mesh& mesh, const std::vector<IndexMatrix>& plates,
                                          const Options& movable);

} // namespace lenz::ert
