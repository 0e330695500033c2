#include <lenz/sdk/lagrange.hpp>

namespace lenz {
namespace {

/// Each shape function of a simplex as a quadratic form λᵀ Q λ in its barycentric coordinates, which sum to 1.
std::vector<Matrix> shapeForms(Index corners, int order) {
    const auto productOf = [](const Vector& a, const Vector& b) -> Matrix {
        return (a * b.transpose() + b * a.transpose()) / 2;
    };
    const Vector one = Vector::Ones(corners);
    std::vector<Matrix> forms;
    for (Index i = 0; i < corners; ++i) {
        const Vector own = Vector::Unit(corners, i);
        forms.push_back(productOf(own, order == 1 ? one : Vector(2 * own - one)));
    }
    for (Index i = 0; order == 2 && i < corners; ++i) {
        for (Index j = i + 1; j < corners; ++j)
            forms.emplace_back(4 * productOf(Vector::Unit(corners, i), Vector::Unit(corners, j)));
    }
    return forms;
}

/// The mean of λa λb λc λd over a simplex of dimension n is n! Π(powers!) / (n + 4)!.
double meanProduct(const std::array<Index, 4>& factors, Index corners) {
    std::array<int, 4> powers{};
    double mean = 1;
    for (Index i = 0; i < 4; ++i) mean *= ++powers.at(factors.at(i)) / static_cast<double>(corners + i);
    return mean;
}

ElementMatrix unitMass(Index corners, int order) {
    const std::vector<Matrix> forms = shapeForms(corners, order);
    const Index pairs = corners * corners;
    Matrix means(pairs, pairs);
    Matrix flat(pairs, std::ssize(forms));
    for (Index p = 0; p < pairs; ++p) {
        for (Index q = 0; q < pairs; ++q)
            means(p, q) = meanProduct({p / corners, p % corners, q / corners, q % corners}, corners);
        for (Index i = 0; i < flat.cols(); ++i) flat(p, i) = forms[i](p);
    }
    return Matrix(flat.transpose() * means * flat);
}

/// Barycentric points of equal weight, exact for products of two gradients.
std::vector<Vector> quadraturePoints(Index corners, int order) {
    const auto count = static_cast<double>(corners);
    if (order == 1) return {Vector::Constant(corners, 1 / count)};
    const double shift = 1 / std::sqrt(count + 1);
    std::vector<Vector> points(corners, Vector::Constant(corners, (1 - shift) / count));
    for (Index i = 0; i < corners; ++i) points[i][i] += shift;
    return points;
}

} // namespace

LagrangeSpace::LagrangeSpace(const Mesh& mesh, int order)
    : mesh_(mesh), cellMass_(unitMass(mesh.dimension() + 1, order)), faceMass_(unitMass(mesh.dimension(), order)) {
    if (!hasSimplices(mesh)) throw Unsupported("it needs a mesh of triangles or tetrahedra.");
    if (order == 2) edges_.emplace(mesh);
    const Index corners = mesh.cells.rows();
    const std::vector<Matrix> forms = shapeForms(corners, order);
    const std::vector<Vector> points = quadraturePoints(corners, order);
    for (const Vector& point : points) {
        Matrix slope(corners, std::ssize(forms));
        for (Index i = 0; i < slope.cols(); ++i) slope.col(i) = 2 * forms[i] * point;
        slopes_.emplace_back(slope / std::sqrt(points.size()));
    }
}

Index LagrangeSpace::size() const { return mesh_.nodeCount() + (edges_ ? edges_->size() : 0); }

IndexMatrix LagrangeSpace::freedoms(const IndexMatrix& simplices) const {
    return edges_ ? edges_->withMidpoints(simplices) : simplices;
}

ElementMatrix LagrangeSpace::stiffness(const Corners& cell) const {
    return stiffness(cell, Eigen::Matrix3d::Identity());
}

ElementMatrix LagrangeSpace::stiffness(const Corners& cell, const Eigen::Matrix3d& tensor) const {
    const Corners coordinateGradients = barycentricGradients(cell);
    const Corners fluxes = tensor.topLeftCorner(cell.rows(), cell.rows()).lazyProduct(coordinateGradients);
    const ElementMatrix products = coordinateGradients.transpose().lazyProduct(fluxes);
    ElementMatrix sum = ElementMatrix::Zero(cellMass_.rows(), cellMass_.cols());
    for (const ElementMatrix& slope : slopes_) {
        const ElementMatrix half = products.lazyProduct(slope);
        sum += slope.transpose().lazyProduct(half);
    }
    return measure(cell) * sum;
}

Vector LagrangeSpace::values(const Vector& barycentric) const {
    const std::vector<Matrix> forms = shapeForms(barycentric.size(), edges_ ? 2 : 1);
    Vector result(std::ssize(forms));
    for (Index i = 0; i < result.size(); ++i) result[i] = barycentric.dot(forms[i] * barycentric);
    return result;
}

ElementMatrix LagrangeSpace::mass(const Corners& simplex) const {
    return measure(simplex) * (simplex.cols() > mesh_.dimension() ? cellMass_ : faceMass_);
}

} // namespace lenz
