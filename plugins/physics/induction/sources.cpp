#include "sources.hpp"

#include <lenz/registry.hpp>
#include <lenz/sdk/assembler.hpp>

namespace lenz::induction {
namespace {

/// An interpolated field has faint currents of its own, which a permeable body would amplify by its permeability.
/// This removes them, by minimizing the field's energy within the cells for the flux that it has through their surface.
void removeCurrents(Matrix& sources, const Mesh& mesh, const std::vector<int>& cells, const EdgeSpace& space, int order,
                    const Registry& registry) {
    if (cells.empty()) return;
    const Mesh body{.nodes = mesh.nodes, .cells = mesh.cells(Eigen::all, cells)};
    const EdgeSpace within(body, order, order);
    const auto solver =
        registry.create<LinearSolver<double>>({}, {within.number({}, Gauge::TreeEverywhere).size, 3, false,
                                                   std::make_shared<EdgeStructure>(within.structure())});
    const Numbering numbering = within.number({}, needsGauge(*solver) ? Gauge::TreeEverywhere : Gauge::None);
    if (numbering.size == 0) return;

    const Index count = within.element().curlCount();
    const IndexMatrix unknowns = numbering.unknownsOf(within.freedoms().topRows(count));
    const Assembler assembler(numbering.size, unknowns);
    SparseMatrix matrix = assembler.zero<double>();
    Matrix currents = Matrix::Zero(numbering.size, sources.cols());
    std::vector<int> freedomOf(numbering.size);
    for (Index i = 0; i < body.cellCount(); ++i) {
        const Matrix stiffness = within.element().stiffness(within.corners(i));
        assembler.add(matrix, i, 1.0, stiffness);
        const auto freedoms = space.freedoms().col(cells[i]).head(count);
        const Matrix loads = stiffness * Matrix(sources(freedoms, Eigen::all));
        for (Index row = 0; row < count; ++row) {
            if (unknowns(row, i) < 0) continue;
            currents.row(unknowns(row, i)) += loads.row(row);
            freedomOf[unknowns(row, i)] = freedoms[row];
        }
    }
    sources(freedomOf, Eigen::all) -= solver->factorize(matrix)->solve(currents);
}

} // namespace

Matrix coilSources(const std::vector<Coil>& coils, const Medium& medium, const EdgeSpace& space, int order,
                   const Registry& registry) {
    const auto potentials = [&](const Vector3& point) {
        Eigen::Matrix3Xd all(3, std::ssize(coils));
        for (Index i = 0; i < all.cols(); ++i) all.col(i) = coils[i].potential(point);
        return all;
    };
    Matrix sources = space.interpolate(potentials, std::ssize(coils), medium.activeCells());
    removeCurrents(sources, *medium.mesh(), medium.permeableCells(), space, order, registry);
    return sources;
}

} // namespace lenz::induction
