#include <lenz/sdk/assembler.hpp>
#include <lenz/sdk/boundary_layers.hpp>
#include <lenz/sdk/dense.hpp>
#include <lenz/sdk/edge_space.hpp>
#include <support/harness.hpp>
#include <support/meshes.hpp>

namespace lenz::test {
namespace {

std::vector<int> allCellsOf(const Mesh& mesh) {
    std::vector<int> cells(mesh.cellCount());
    std::iota(cells.begin(), cells.end(), 0);
    return cells;
}

TEST_CASE("edge elements of second order hold a linear curl, and those of first order a uniform one") {
    const Mesh mesh = unitCube(3, 1);
    for (const int order : {1, 2}) {
        // curl A = (1 + 2 s y, 3 − s x, −s x), with s = 0 or 1.
        const double s = order - 1;
        const auto potential = [&](const Eigen::Vector3d& p) -> Eigen::Matrix3Xd {
            return Eigen::Vector3d(3 * p.z() + s * p.x() * p.y(), 0, p.y() + s * (p.y() * p.y() + p.x() * p.x() / 2));
        };
        const EdgeSpace space(mesh, order, order + 1);
        const Matrix freedoms = space.interpolate(potential, 1, allCellsOf(mesh));
        const Eigen::Vector4d at(0.1, 0.2, 0.3, 0.4);
        double energy = 0;
        for (Index cell = 0; cell < mesh.cellCount(); ++cell) {
            const Vector own = freedoms(space.freedoms().col(cell).head(space.element().curlCount()), 0);
            const Vector p = Matrix(space.corners(cell)) * at;
            const Eigen::Vector3d exact(1 + 2 * s * p[1], 3 - s * p[0], -s * p[0]);
            CHECK((Matrix(space.element().curls(space.corners(cell), at)) * own - exact).norm() < 1e-11);
            energy += own.dot(Matrix(space.element().stiffness(space.corners(cell))) * own);
        }
        CHECK(energy == within(order == 1 ? 10 : 11, 1e-12));
    }
}

TEST_CASE("each gauge leaves a regular system, with all the fields that a curl or a conductor can tell apart") {
    const Mesh mesh = unitCube(3, 2);
    std::vector<int> conductor = allCellsOf(mesh);
    std::erase_if(conductor, [&](int cell) { return (cellCorners(mesh, cell).array() - 0.5).abs().maxCoeff() > 0.3; });
    const EdgeSpace space(mesh, 1, 1);
    const auto inner = std::ranges::count_if(space.meshFaces(), [](const Face& face) { return face.second >= 0; });
    for (const Gauge gauge : {Gauge::TreeEverywhere, Gauge::TreeInInsulators}) {
        // Fluxes through the inner faces that balance in each cell, and potentials on 27 nodes, less a constant.
        const Numbering numbering = space.number(conductor, gauge);
        CHECK(numbering.size == inner - (mesh.cellCount() - 1) + 26);
        const Assembler assembler(numbering.size, numbering.unknownsOf(space.freedoms()));
        SparseMatrix matrix = assembler.zero<double>();
        for (int cell = 0; cell < mesh.cellCount(); ++cell) {
            Matrix element = space.element().mass(space.corners(cell)) * std::ranges::count(conductor, cell);
            element.topLeftCorner(6, 6) += space.element().stiffness(space.corners(cell));
            assembler.add(matrix, cell, 1.0, element);
        }
        const Vector values = symmetricEigensystem(matrix).values;
        CHECK(values.minCoeff() > 1e-7 * values.maxCoeff());
    }
}

TEST_CASE("boundary layers fill the room that they make, and begin as thin as the skin") {
    Mesh mesh = unitCube(3, 2);
    const Index before = mesh.cellCount();
    addBoundaryLayers(mesh, std::vector(before, true), 0.01);
    CHECK(mesh.cellCount() == before + 2 * 3 * 192);
    CHECK(cellField(std::make_shared<Mesh>(mesh)).weights.sum() == within(1, 1e-12));
    int outer = 0;
    for (const Face& face : faces(mesh)) {
        if (face.second >= 0) continue;
        ++outer;
        const double height = 3 * measure(cellCorners(mesh, face.first)) / measure(faceCorners(mesh, face));
        CHECK(height == within(0.01, 0.1));
    }
    CHECK(outer == 192);
}

} // namespace
} // namespace lenz::test
