#include "equation.hpp"

#include <lenz/sdk/lagrange.hpp>

#include <algorithm>

namespace lenz::ect {
namespace {

Eigen::VectorXi numberUnknowns(const LagrangeSpace& space, const Sensor& sensor) {
    Eigen::VectorXi unknowns = Eigen::VectorXi::Zero(space.size());
    const auto assign = [&](const Sensor::Conductor& conductor, int unknown) {
        const IndexMatrix freedoms = space.freedoms(conductor.faces);
        for (const int freedom : freedoms.reshaped()) unknowns[freedom] = unknown;
    };
    for (const Sensor::Conductor& conductor : sensor.earthed) assign(conductor, -1);
    for (const Sensor::Conductor& conductor : sensor.driven) assign(conductor, -1);
    int next = 0;
    for (int& unknown : unknowns) {
        if (unknown == 0) unknown = next++;
    }
    for (const Sensor::Conductor& conductor : sensor.driven) assign(conductor, next++);
    return unknowns;
}

} // namespace

Equation::Equation(const Mesh& mesh, const Sensor& sensor, const std::vector<int>& imaged, const Vector& permittivity,
                   int order, double depth)
    : conductors_(std::ssize(sensor.driven)) {
    const LagrangeSpace space(mesh, order);
    const IndexMatrix freedoms = space.freedoms(mesh.cells);
    unknownOf_ = numberUnknowns(space, sensor);
    const auto sumOver = [&](const std::vector<int>& cells) {
        MatrixSum sum(unknownOf_.maxCoeff() + 1);
        sum.addTerms(std::ssize(cells), [&](Index i, MatrixSum& term) {
            const ElementMatrix stiffness = depth * space.stiffness(cellCorners(mesh, cells[i]));
            term.add(unknownOf_(freedoms.col(cells[i])), stiffness);
        });
        sum.finish();
        return sum;
    };
    std::vector<int> others;
    for (int cell = 0; cell < mesh.cellCount(); ++cell) {
        if (!std::ranges::binary_search(imaged, cell)) others.push_back(cell);
    }
    imaged_ = sumOver(imaged);
    fixed_ = sumOver(others).assemble<double>(permittivity(others));
}

Equation::Fields Equation::solve(const LinearSolver<double>& solver, const Vector& permittivity) const {
    const Index inner = size() - conductors_;
    const SparseMatrix lower = fixed_ + imaged_.assemble(permittivity);
    const SparseMatrix coupling = lower.bottomLeftCorner(conductors_, inner);
    const Matrix metal = lower.bottomRightCorner(conductors_, conductors_);

    Fields fields{Matrix(size(), conductors_), metal.selfadjointView<Eigen::Lower>()};
    fields.potentials << -solver.factorize(lower.topLeftCorner(inner, inner))->solve(coupling.transpose()),
        Matrix::Identity(conductors_, conductors_);
    fields.charges += coupling * fields.potentials.topRows(inner);
    return fields;
}

Vector Equation::atNodes(ConstVectorView potentials, Index nodes) const {
    return unknownOf_.head(nodes).unaryExpr([&](int unknown) { return unknown < 0 ? 0.0 : potentials[unknown]; });
}

} // namespace lenz::ect
