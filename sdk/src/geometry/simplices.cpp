#include <lenz/sdk/outline.hpp>
#include <lenz/sdk/simplices.hpp>

#include <algorithm>

namespace lenz {
namespace {

/// A simplex's corners, with those in the body first.
class SortedCorners {
public:
    SortedCorners(const Simplices& simplices, Index simplex, const Vector& levels) : levels_(levels) {
        for (const int node : simplices.corners.col(simplex)) {
            nodes_.at(inside + outside) = node;
            if (levels[node] < 0) {
                std::swap(nodes_.at(inside), nodes_.at(inside + outside));
                ++inside;
            } else {
                ++outside;
            }
        }
    }

    /// On the edge from the i-th corner inside to the j-th outside.
    Facet::Crossing crossing(int i, int j) const {
        const int from = nodes_.at(i);
        const int to = nodes_.at(inside + j);
        return {from, to, levels_[from] / (levels_[from] - levels_[to])};
    }

    double fraction() const {
        if (inside == 0 || outside == 0) return inside == 0 ? 0 : 1;
        const auto along = [&](int i, int j) { return crossing(i, j).along; };
        if (inside == 2 && outside == 2) { // A wedge, which is three tetrahedra.
            return along(0, 0) * along(0, 1) + (1 - along(0, 0)) * along(0, 1) * along(1, 0) +
                   (1 - along(0, 1)) * along(1, 0) * along(1, 1);
        }
        double tip = 1; // The simplex at the corner that is alone on its side.
        for (int k = 0; k < std::max(inside, outside); ++k) tip *= inside == 1 ? along(0, k) : 1 - along(k, 0);
        return inside == 1 ? tip : 1 - tip;
    }

    int inside = 0;
    int outside = 0;

private:
    const Vector& levels_;
    std::array<int, 4> nodes_{};
};

} // namespace

Simplices::Simplices(const Field& field) {
    const Mesh& mesh = *field.mesh;
    const int dimension = mesh.dimension();
    std::vector<int> numbers(mesh.nodeCount(), -1);
    std::vector<int> used;
    std::vector<int> joined;
    for (int sample = 0; sample < std::ssize(field.cells); ++sample) {
        for (Index fan = 0; fan + dimension < mesh.cells.rows(); ++fan) {
            for (Index corner = 0; corner <= dimension; ++corner) {
                const int node = mesh.cells(corner == 0 ? 0 : fan + corner, field.cells[sample]);
                if (numbers[node] < 0) {
                    numbers[node] = static_cast<int>(used.size());
                    used.push_back(node);
                }
                joined.push_back(numbers[node]);
            }
            samples.push_back(sample);
        }
    }
    nodes = mesh.nodes(Eigen::all, used);
    corners = IndexMatrix::Map(joined.data(), dimension + 1, std::ssize(samples));
    sizes.resize(count());
    for (Index simplex = 0; simplex < count(); ++simplex) {
        sizes[simplex] = measure(cornersOf(simplex));
        if (dimension == 2 && signedArea(cornersOf(simplex)) < 0) std::swap(corners(1, simplex), corners(2, simplex));
    }
}

Vector insideFractions(const Simplices& simplices, const Vector& levels) {
    Vector fractions(simplices.count());
    for (Index i = 0; i < fractions.size(); ++i) fractions[i] = SortedCorners(simplices, i, levels).fraction();
    return fractions;
}

std::vector<Facet> zeroLevel(const Simplices& simplices, const Vector& levels) {
    const Index dimension = simplices.nodes.rows();
    std::vector<Facet> facets;
    for (Index simplex = 0; simplex < simplices.count(); ++simplex) {
        const SortedCorners sorted(simplices, simplex, levels);
        // In this order, four crossings are a strip of two triangles.
        for (int first = 0; first + dimension <= sorted.inside * sorted.outside; ++first) {
            Facet& facet = facets.emplace_back(Facet{simplex, {}, Corners(dimension, dimension)});
            for (int k = 0; k < dimension; ++k) {
                const auto [inside, outside, along] = facet.crossings.at(k) =
                    sorted.crossing((first + k) / sorted.outside, (first + k) % sorted.outside);
                facet.corners.col(k) = (1 - along) * simplices.nodes.col(inside) + along * simplices.nodes.col(outside);
            }
        }
    }
    return facets;
}

} // namespace lenz
