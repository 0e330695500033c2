#include "support/harness.hpp"
#include "support/meshes.hpp"

#include <lenz/sdk/lagrange.hpp>
#include <lenz/sdk/matrix_sum.hpp>
#include <lenz/solver.hpp>

namespace lenz::test {
namespace {

/// −Δu + k² u = 0 in the unit cube, with a unit flux in at x = 1, has u = cosh(kx) / (k sinh k).
/// Gives the error of ∫ u over that side, which converges like the energy: at twice the order.
template <class Scalar> double fluxError(int dimension, int order, int refinements, Scalar k) {
    const Mesh mesh = unitCube(dimension, refinements);
    const LagrangeSpace space(mesh, order);
    const IndexMatrix freedoms = space.freedoms(mesh.cells);
    MatrixSum sum(space.size());
    for (const auto matrixOf : {&LagrangeSpace::stiffness, &LagrangeSpace::mass}) {
        for (Index cell = 0; cell < mesh.cellCount(); ++cell)
            sum.add(freedoms.col(cell), (space.*matrixOf)(cellCorners(mesh, cell)));
        sum.endTerm();
    }
    sum.finish();
    const IndexMatrix& side = mesh.boundaries.at("electrode2");
    const IndexMatrix sideFreedoms = space.freedoms(side);
    Vector load = Vector::Zero(space.size());
    for (Index face = 0; face < side.cols(); ++face) {
        load(sideFreedoms.col(face)) += space.mass(mesh.nodes(Eigen::all, side.col(face))).rowwise().sum();
    }
    const auto factors =
        registry().create<LinearSolver<Scalar>>({})->factorize(sum.assemble(DenseVector<Scalar>{{1, k * k}}));
    const DenseVector<Scalar> field = factors->solve(load.cast<Scalar>());
    return std::abs(load.dot(field) - 1.0 / (k * std::tanh(k)));
}

TEST_CASE("elements of order p converge at order 2p, in 2D and 3D, with the real and the complex solver") {
    for (const int dimension : {2, 3}) {
        for (const int order : {1, 2}) {
            CAPTURE(dimension);
            CAPTURE(order);
            const auto observed = [&](auto k) {
                return std::log2(fluxError(dimension, order, 2, k) / fluxError(dimension, order, 3, k));
            };
            CHECK(std::abs(observed(1.0) - 2 * order) < 0.2);
            CHECK(std::abs(observed(Complex(1, 0.8)) - 2 * order) < 0.2);
        }
    }
}

TEST_CASE("solvers follow a change of pattern, and call a singular matrix infeasible") {
    const auto real = registry().create<LinearSolver<double>>({});
    const auto complex = registry().create<LinearSolver<Complex>>({});
    for (const Matrix& dense :
         {Matrix{{2, 0}, {0, 4}}, Matrix{{2, 1}, {1, 4}}, Matrix{{2, 0, 1}, {0, 4, 0}, {1, 0, 3}}}) {
        const SparseMatrix matrix = dense.sparseView();
        const Matrix identity = Matrix::Identity(dense.rows(), dense.rows());
        CHECK(relativeError(real->factorize(matrix)->solve(dense), identity) < 1e-14);
        CHECK(relativeError(complex->factorize(Complex(1, 2) * matrix)->solve(Complex(1, 2) * dense), identity) <
              1e-14);
    }
    const SparseMatrix singular = Matrix::Ones(2, 2).sparseView();
    CHECK_THROWS_AS(std::ignore = real->factorize(singular), Infeasible);
    CHECK_THROWS_AS(std::ignore = complex->factorize(singular.cast<Complex>()), Infeasible);
}

} // namespace
} // namespace lenz::test
