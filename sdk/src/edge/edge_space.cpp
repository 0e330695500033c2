#include <lenz/sdk/edge_space.hpp>
#include <lenz/sdk/parallel.hpp>
#include <lenz/sdk/quadrature.hpp>

#include <algorithm>
#include <span>

namespace lenz {
namespace {

/// The numbers that occur in some rows of the columns `cells`, ascending.
std::vector<int> occurring(const IndexMatrix& table, Index firstRow, Index rows, const std::vector<int>& cells) {
    std::vector<int> numbers;
    for (const int cell : cells) {
        for (Index row = firstRow; row < firstRow + rows; ++row) numbers.push_back(table(row, cell));
    }
    std::ranges::sort(numbers);
    numbers.erase(std::ranges::unique(numbers).begin(), numbers.end());
    return numbers;
}

/// The mean over a triangle, exact to the fourth degree (Dunavant, "High degree efficient symmetrical Gaussian
/// quadrature rules for the triangle").
Eigen::Matrix3Xd meanOver(const Eigen::Matrix3d& triangle, const EdgeSpace::VectorFields& fields, Index count) {
    Eigen::Matrix3Xd mean = Eigen::Matrix3Xd::Zero(3, count);
    for (const auto& [share, weight] :
         {std::pair{0.445948490915965, 0.223381589678011}, std::pair{0.091576213509771, 0.109951743655322}}) {
        for (const auto& corner : triangle.colwise())
            mean += weight * fields(share * triangle.rowwise().sum() + (1 - 3 * share) * corner);
    }
    return mean;
}

} // namespace

EdgeSpace::EdgeSpace(const Mesh& mesh, int order, int potentialOrder)
    : mesh_(mesh), element_(order, potentialOrder), edges_(mesh), faces_(faces(mesh)), cells_(mesh.cells),
      freedoms_(element_.size(), mesh.cellCount()) {
    for (auto cell : cells_.colwise()) std::ranges::sort(std::span(cell.data(), 4));
    const IndexMatrix cellEdges =
        edges_.withMidpoints(cells_).bottomRows(6).array() - static_cast<int>(mesh.nodeCount());
    // Faces are sorted by their nodes, so each cell meets its own in the element's order.
    IndexMatrix cellFaces(4, mesh.cellCount());
    std::vector<int> found(mesh.cellCount());
    for (int face = 0; face < std::ssize(faces_); ++face) {
        for (const int cell : {faces_[face].first, faces_[face].second}) {
            if (cell >= 0) cellFaces(found[cell]++, cell) = face;
        }
    }

    Index row = 0;
    int next = 0;
    const auto append = [&](const IndexMatrix& owners, Index ownerCount, int each) {
        for (Index owner = 0; owner < owners.rows(); ++owner) {
            for (int i = 0; i < each; ++i) freedoms_.row(row++) = next + each * owners.row(owner).array() + i;
        }
        next += each * static_cast<int>(ownerCount);
    };
    append(cellEdges, edges_.size(), 1);
    if (order == 2) append(cellFaces, std::ssize(faces_), 2);
    firstGradient_ = next;
    append(cells_, mesh.nodeCount(), 1);
    for (int degree = 2; degree <= potentialOrder; ++degree) append(cellEdges, edges_.size(), 1);
    if (potentialOrder == 3) append(cellFaces, std::ssize(faces_), 1);
    size_ = next;
}

std::array<int, 3> EdgeSpace::edgesOf(const Face& face) const {
    const auto [a, b, c] = face.nodes;
    return {edges_.between(a, b), edges_.between(a, c), edges_.between(b, c)};
}

Matrix EdgeSpace::interpolate(const VectorFields& fields, Index count, const std::vector<int>& cells) const {
    // Along an edge, with s from 0 to 1: the circulation ∫ A·dl, and the moment ∫ s A·dl.
    Matrix result = Matrix::Zero(size_, count);
    Matrix moments = Matrix::Zero(edges_.size(), count);
    const Quadrature rule = gaussLegendre(3, 0, 1);
    const std::vector<int> edges = occurring(freedoms_, 0, 6, cells);
    parallelFor(std::ssize(edges), [&](Index i) {
        const auto [from, to] = edges_.ends(edges[i]);
        const Eigen::Vector3d side = mesh_.nodes.col(to) - mesh_.nodes.col(from);
        for (std::size_t k = 0; k < rule.nodes.size(); ++k) {
            const Eigen::RowVectorXd along =
                rule.weights[k] * side.transpose().lazyProduct(fields(mesh_.nodes.col(from) + rule.nodes[k] * side));
            result.row(edges[i]) += along;
            moments.row(edges[i]) += rule.nodes[k] * along;
        }
    });

    // On a face abc, the curls of its two functions are 3λc − 1 and 1 − 3λb. Stokes's theorem gives the moments of
    // curl A against these, and their Gram matrix is (2 1; 1 2) / 8.
    const std::vector<int> faceFreedoms = occurring(freedoms_, 6, element_.curlCount() - 6, cells);
    parallelFor(std::ssize(faceFreedoms) / 2, [&](Index i) {
        const int freedom = faceFreedoms[2 * i];
        const Face& face = faces_[(freedom - edges_.size()) / 2];
        const Eigen::Matrix3d triangle = faceCorners(mesh_, face);
        const Eigen::Matrix3Xd mean = meanOver(triangle, fields, count);
        const auto [ab, ac, bc] = edgesOf(face);
        for (Index k = 0; k < count; ++k) {
            const double first = result(ac, k) - result(ab, k) - result(bc, k) + 3 * (moments(bc, k) - moments(ac, k)) +
                                 1.5 * mean.col(k).dot(triangle.col(1) - triangle.col(0));
            const double second = result(ab, k) - 2 * result(bc, k) - result(ac, k) +
                                  3 * (moments(bc, k) - moments(ab, k)) +
                                  1.5 * mean.col(k).dot(triangle.col(2) - triangle.col(0));
            result(freedom, k) = 8 * (2 * first - second) / 3;
            result(freedom + 1, k) = 8 * (2 * second - first) / 3;
        }
    });
    return result;
}

} // namespace lenz
