#include "job.hpp"

#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/process.hpp>
#include <lenz/text.hpp>

#include <dlfcn.h>
#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace lenz::meshing {
namespace {

namespace fs = std::filesystem;

/// It lies beside this plugin.
fs::path workerProgram() {
    static const char anchor = 0;
    Dl_info library{};
    dladdr(&anchor, &library);
    return fs::canonical(library.dli_fname).parent_path() / "lenz-gmsh";
}

bool runWorker(const fs::path& folder) {
    const std::string program = workerProgram();
    const int status = runProcess({.arguments = {program, folder}}).status;
    if (status == 127) throw std::runtime_error(program + " lacks the Gmsh library.");
    return status == 0;
}

template <class Scalar> DenseMatrix<Scalar> columnsOf(const Json& flat, Index rows) {
    const auto values = flat.get<std::vector<Scalar>>();
    return DenseMatrix<Scalar>::Map(values.data(), rows, std::ssize(values) / rows);
}

Mesh meshOf(const Json& answer) {
    const int dimension = answer.at("dimension");
    Mesh mesh{.nodes = columnsOf<double>(answer.at("nodes"), dimension),
              .cells = columnsOf<int>(answer.at("cells"), dimension + 1),
              .regions = answer.at("regions").get<std::vector<int>>(),
              .regionNames = answer.at("region_names").get<std::vector<std::string>>()};
    for (const auto& boundary : answer.at("boundaries").items()) {
        mesh.boundaries[boundary.key()] = columnsOf<int>(boundary.value(), dimension);
    }
    for (const auto& point : answer.at("points").items())
        mesh.boundaries[point.key()] = columnsOf<int>(point.value(), 1);
    for (Index cell = 0; cell < mesh.cellCount(); ++cell) {
        const Corners corners = cellCorners(mesh, cell);
        const double size = (corners.rowwise().maxCoeff() - corners.rowwise().minCoeff()).norm();
        if (measure(corners) > 1e-14 * std::pow(size, dimension)) continue;
        throw InputError(fmt::format("cell {} has no {}.", cell + 1, dimension == 2 ? "area" : "volume"));
    }
    return mesh;
}

} // namespace

Mesh runJob(const Json& job, const std::string& meshFile) {
    const PrivateFolder folder;
    folder.write("job.json", job.dump());
    if (!meshFile.empty()) folder.write("mesh.msh", meshFile);
    if (!runWorker(folder.path())) throw InputError("Gmsh crashed on it, or did not finish.");
    const Json answer = Json::from_cbor(readBytes(folder.path() / "answer.cbor"));
    if (answer.contains("error")) throw InputError(answer["error"].get<std::string>());
    return meshOf(answer);
}

} // namespace lenz::meshing
