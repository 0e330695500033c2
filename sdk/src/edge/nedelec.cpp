#include <lenz/sdk/nedelec.hpp>
#include <lenz/sdk/quadrature.hpp>

#include <Eigen/Geometry>

namespace lenz {
namespace {

using Powers = Eigen::Array4i;

Powers lambda(int corner) { return Eigen::Vector4i::Unit(corner); }

double monomial(const Powers& powers, const Eigen::Vector4d& at) {
    double value = 1;
    for (int corner = 0; corner < 4; ++corner) {
        for (int power = 0; power < powers[corner]; ++power) value *= at[corner];
    }
    return value;
}

template <class Visit> void forEachEdge(Visit visit) {
    for (int a = 0; a < 4; ++a) {
        for (int b = a + 1; b < 4; ++b) visit(a, b);
    }
}

template <class Visit> void forEachFace(Visit visit) {
    forEachEdge([&](int a, int b) {
        for (int c = b + 1; c < 4; ++c) visit(a, b, c);
    });
}

/// The sum of the reference matrices, each times its entry of `metric`.
NedelecElement::Square combine(const Matrix& references, const Eigen::Matrix3d& metric, Index size) {
    NedelecElement::Square result(size, size);
    Eigen::Map<Vector> flat(result.data(), size * size);
    flat = metric(0, 0) * references.col(0) + metric(1, 1) * references.col(4) + metric(2, 2) * references.col(8) +
           metric(1, 0) * references.col(1) + metric(2, 0) * references.col(2) + metric(2, 1) * references.col(5);
    return result;
}

/// Column 3j + i gains Σ v_i v_jᵀ over the components i ≥ j, with its transpose if they differ.
void accumulate(Matrix& references, const NedelecElement::Vectors& vectors, double weight) {
    for (Index j = 0; j < 3; ++j) {
        for (Index i = j; i < 3; ++i) {
            const Matrix outer = weight * vectors.row(i).transpose() * vectors.row(j);
            references.col(3 * j + i) += (i == j ? outer : Matrix(outer + outer.transpose())).reshaped();
        }
    }
}

} // namespace

std::vector<TetrahedronPoint> tetrahedronRule(int points) {
    const auto [nodes, weights] = gaussLegendre(points, 0, 1);
    std::vector<TetrahedronPoint> rule;
    for (int i = 0; i < points; ++i) {
        for (int j = 0; j < points; ++j) {
            for (int k = 0; k < points; ++k) {
                // A cube, collapsed onto the tetrahedron.
                const double triangle = 1 - nodes[i];
                const double segment = triangle * (1 - nodes[j]);
                rule.push_back({{nodes[i], triangle * nodes[j], segment * nodes[k], segment * (1 - nodes[k])},
                                6 * weights[i] * weights[j] * weights[k] * triangle * segment});
            }
        }
    }
    return rule;
}

NedelecElement::NedelecElement(int order, int potentialOrder) {
    forEachEdge([&](int a, int b) { addWhitney(a, b, Powers::Zero()); });
    if (order == 2) {
        forEachFace([&](int a, int b, int c) {
            addWhitney(a, b, lambda(c));
            addWhitney(a, c, lambda(b));
        });
    }
    curlCount_ = size();
    for (int a = 0; a < 4; ++a) addGradient({{1, lambda(a)}});
    if (potentialOrder >= 2) forEachEdge([&](int a, int b) { addGradient({{1, lambda(a) + lambda(b)}}); });
    if (potentialOrder == 3) {
        forEachEdge(
            [&](int a, int b) { addGradient({{1, 2 * lambda(a) + lambda(b)}, {-1, lambda(a) + 2 * lambda(b)}}); });
        forEachFace([&](int a, int b, int c) { addGradient({{1, lambda(a) + lambda(b) + lambda(c)}}); });
    }

    Corners unit = Corners::Zero(3, 4);
    unit.rightCols(3).setIdentity();
    masses_.setZero(size() * size(), 9);
    stiffnesses_.setZero(curlCount_ * curlCount_, 9);
    for (const auto& [at, weight] : tetrahedronRule(4)) {
        accumulate(masses_, values(unit, at), weight);
        accumulate(stiffnesses_, curls(unit, at), weight);
    }
}

void NedelecElement::addWhitney(int a, int b, const Powers& times) {
    functions_.push_back({{1, times + lambda(a), b}, {-1, times + lambda(b), a}});
}

void NedelecElement::addGradient(const std::vector<std::pair<double, Powers>>& polynomial) {
    Function& gradient = functions_.emplace_back();
    for (const auto& [factor, powers] : polynomial) {
        for (int i = 0; i < 4; ++i) {
            if (powers[i] > 0) gradient.push_back({factor * powers[i], powers - lambda(i), i});
        }
    }
}

NedelecElement::Vectors NedelecElement::values(const Corners& cell, const Eigen::Vector4d& at) const {
    const Eigen::Matrix<double, 3, 4> gradients = barycentricGradients(cell);
    Vectors result = Vectors::Zero(3, size());
    for (Index f = 0; f < size(); ++f) {
        for (const Term& term : functions_[f])
            result.col(f) += term.factor * monomial(term.powers, at) * gradients.col(term.direction);
    }
    return result;
}

NedelecElement::Vectors NedelecElement::curls(const Corners& cell, const Eigen::Vector4d& at) const {
    const Eigen::Matrix<double, 3, 4> gradients = barycentricGradients(cell);
    Vectors result = Vectors::Zero(3, curlCount_);
    for (Index f = 0; f < curlCount_; ++f) {
        for (const auto& [factor, powers, direction] : functions_[f]) {
            for (int i = 0; i < 4; ++i) {
                result.col(f) += factor * powers[i] * monomial(powers - lambda(i), at) *
                                 gradients.col(i).cross(gradients.col(direction));
            }
        }
    }
    return result;
}

// With the sides from corner 0 in the columns of J, a function maps by J⁻ᵀ, and its curl by J / det J.

NedelecElement::Square NedelecElement::mass(const Corners& cell, const Eigen::Matrix3d& tensor) const {
    const Eigen::Matrix3d map = barycentricGradients(cell).rightCols<3>();
    return combine(masses_, measure(cell) * map.transpose() * tensor * map, size());
}

NedelecElement::Square NedelecElement::stiffness(const Corners& cell) const {
    const Eigen::Matrix3d sides = cell.rightCols<3>().colwise() - cell.col(0);
    return combine(stiffnesses_, sides.transpose() * sides / (36 * measure(cell)), curlCount_);
}

} // namespace lenz
