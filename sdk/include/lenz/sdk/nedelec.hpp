#pragma once

#include <lenz/sdk/cells.hpp>

namespace lenz {

/// A point of a tetrahedron by its barycentric coordinates λ, with its share of the volume.
struct TetrahedronPoint {
    Eigen::Vector4d at;
    double weight;
};

/// Exact for polynomials up to the degree 2 · `points` − 3. It has `points` cubed points.
[[nodiscard]] std::vector<TetrahedronPoint> tetrahedronRule(int points);

/// Hierarchical Nédélec functions N on a tetrahedron, with those that have a curl apart from the gradients
/// (Schöberl and Zaglmayr, "High order Nédélec elements with local complete sequence properties").
///
///     order 1   w_ab = λa ∇λb − λb ∇λa on each edge     order 2   λc w_ab and λb w_ac on each face
///     then the gradients of a potential of order 1: λa;   2: λa λb;   3: λa λb (λa − λb) and λa λb λc
///
/// Here a < b < c. Edges and faces are in lexical order, so neighbours agree if their corners ascend by node number.
/// A potential of the same order gives elements of the first kind. One order more gives complete polynomials, the
/// second kind, which thin cells need: the first kind cannot hold a field that varies across them.
class NedelecElement {
public:
    using Square = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor, 34, 34>;
    /// A vector for each function.
    using Vectors = Eigen::Matrix<double, 3, Eigen::Dynamic, Eigen::ColMajor, 3, 34>;

    NedelecElement(int order, int potentialOrder);

    [[nodiscard]] Index size() const { return std::ssize(functions_); }
    /// How many of the functions, from the first, have a curl. The others are left out of curls and stiffness.
    [[nodiscard]] Index curlCount() const { return curlCount_; }

    [[nodiscard]] Vectors values(const Corners& cell, const Eigen::Vector4d& at) const;
    [[nodiscard]] Vectors curls(const Corners& cell, const Eigen::Vector4d& at) const;

    /// ∫ Ni · T Nj, for a symmetric tensor T.
    [[nodiscard]] Square mass(const Corners& cell, const Eigen::Matrix3d& tensor = Eigen::Matrix3d::Identity()) const;
    /// ∫ curl Ni · curl Nj
    [[nodiscard]] Square stiffness(const Corners& cell) const;

private:
    /// factor · λ0^p0 λ1^p1 λ2^p2 λ3^p3 · ∇λ_direction
    struct Term {
        double factor;
        Eigen::Array4i powers;
        int direction;
    };
    using Function = std::vector<Term>;

    void addWhitney(int a, int b, const Eigen::Array4i& times);
    void addGradient(const std::vector<std::pair<double, Eigen::Array4i>>& polynomial);

    std::vector<Function> functions_;
    Index curlCount_ = 0;
    /// On the unit tetrahedron: a flattened matrix for each pair of the vectors' components.
    Matrix masses_;
    Matrix stiffnesses_;
};

} // namespace lenz
