#include "msh/content.hpp"
#include "sources.hpp"

#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/mesh_limit.hpp>
#include <lenz/text.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace lenz::meshing {
namespace {

void refuseRepeatedCells(const Mesh& mesh) {
    std::vector<std::array<int, 4>> sorted(mesh.cellCount());
    for (Index cell = 0; cell < mesh.cellCount(); ++cell) {
        std::ranges::copy(mesh.cells.col(cell), sorted[cell].begin());
        std::ranges::sort(sorted[cell]);
    }
    std::ranges::sort(sorted);
    if (std::ranges::adjacent_find(sorted) != sorted.end())
        throw InputError("a cell is listed twice. Each must belong to one physical group only.");
}

/// The order of a cell's corners does not matter. It is inverted if it lies on the same side of a face as its
/// neighbour.
void refuseInvertedCells(const Mesh& mesh) {
    for (const Face& face : faces(mesh)) {
        if (face.second < 0) continue;
        const Corners first = cellCorners(mesh, face.first);
        Index opposite = 0;
        while (std::ranges::count(face.nodes, mesh.cells(opposite, face.first)) > 0) ++opposite;
        const Point beyond = cellCorners(mesh, face.second).rowwise().mean() - faceCorners(mesh, face).col(0);
        if (barycentricGradients(first).col(opposite).dot(beyond) < 0) continue;
        const Point at = first.rowwise().mean();
        throw InputError(fmt::format("a cell is inverted near ({:.4g}): cells {} and {} overlap.",
                                     fmt::join(at.begin(), at.end(), ", "), face.first + 1, face.second + 1));
    }
}

class MeshFile final : public MeshSource {
public:
    MeshFile(const Options& options, const Context& context)
        : file_(options["file"]), scale_(options["length_unit"].number()),
          refinements_(options["refinements"].integer() +
                       (context.simulation ? options["simulation_refinements"].integer() : 0)) {}

    Mesh mesh(const MeshRequest& /*request*/) const override {
        Mesh mesh = read();
        checkCellCount(file_, static_cast<double>(mesh.cellCount()) * std::pow(2, mesh.dimension() * refinements_));
        mesh.nodes *= scale_;
        for (int i = 0; i < refinements_; ++i) mesh = refined(mesh);
        return mesh;
    }

private:
    Mesh read() const {
        try {
            const std::filesystem::path file = file_.path();
            Mesh mesh =
                msh::assemble(msh::parse(msh::isBinary(readBytes(file, 100)) ? readBytes(file) : readText(file)));
            refuseRepeatedCells(mesh);
            refuseInvertedCells(mesh);
            return mesh;
        } catch (const InputError& error) {
            throw file_.error(fmt::format("{}: {}", file_.text(), error.what()));
        }
    }

    Options file_;
    double scale_;
    int refinements_;
};

} // namespace

void declareFile(Registrar& registrar) {
    registrar.add<MeshSource, MeshFile>(
        "file", "Triangles or tetrahedra from a Gmsh file. Its physical groups name the regions and boundaries.",
        {option::path("file", "A .msh file of version 2.2 or 4.1, text or binary."),
         option::number("length_unit", "m", "The file's unit of length.").positive().byDefault(1),
         option::integer("refinements", "How often every edge is halved.").between(0, 5).byDefault(0),
         option::integer("simulation_refinements", "Further halvings for simulating data.")
             .between(0, 3)
             .byDefault(1)});
}

} // namespace lenz::meshing
