#include "job.hpp"
#include "sources.hpp"

#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/mesh_limit.hpp>
#include <lenz/text.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <sstream>

namespace lenz::meshing {
namespace {

/// The bytes to hand to Gmsh. It would run a file with any other header as a script.
std::string checkedContent(const std::filesystem::path& file) {
    const auto isBinary = [](const std::string& content) -> std::optional<bool> {
        std::istringstream header(content.substr(0, 100));
        std::string mark;
        std::string version;
        int binary = 0;
        if (!content.starts_with("$MeshFormat") || !(header >> mark >> version >> binary)) return std::nullopt;
        if (!version.starts_with("2") && version != "4.1") {
            throw InputError(fmt::format("its format is {}. Save it as version 2.2 or 4.1.", version));
        }
        return binary == 1;
    };
    const bool binary = isBinary(readBytes(file, 100)).value_or(false);
    std::string content = binary ? readBytes(file) : readText(file);
    if (!binary) content.erase(0, content.find_first_not_of(" \t\n"));
    if (!isBinary(content).has_value()) throw InputError("it does not begin with $MeshFormat, so it is no Gmsh mesh.");
    if (content.find("$EndElements") == std::string::npos)
        throw InputError("it is cut short: $EndElements is missing.");
    return content;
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
        : file_(options["file"]), scale_(options["scale"].number()),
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
            Mesh mesh = runJob({{"job", "read"}}, checkedContent(file_.path()));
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
         option::number("scale", "m", "The file's unit of length.").positive().byDefault(1),
         option::integer("refinements", "How often every edge is halved.").between(0, 5).byDefault(0),
         option::integer("simulation_refinements", "Further halvings for simulating data.")
             .between(0, 3)
             .byDefault(1)});
}

} // namespace lenz::meshing
