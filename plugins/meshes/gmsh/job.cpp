#include "job.hpp"

#include "msh/content.hpp"

#include <lenz/sdk/process.hpp>
#include <lenz/text.hpp>

#include <dlfcn.h>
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

} // namespace

Mesh runJob(const Json& job, const Options& options) try {
    const PrivateFolder folder;
    folder.write("job.json", job.dump());
    if (!runWorker(folder.path())) throw InputError("Gmsh crashed on it, or did not finish.");
    if (exists(folder.path() / "error.txt")) throw InputError(readBytes(folder.path() / "error.txt"));
    return msh::assemble(msh::parse(readBytes(folder.path() / "mesh.msh")));
} catch (const InputError& error) {
    throw options.error(std::string("cannot be meshed: ") + error.what());
}

} // namespace lenz::meshing
