#include "jobs.hpp"

#include <gmsh.h>
#include <sys/resource.h>

#include <filesystem>
#include <fstream>
#include <map>

namespace lenz::worker {
namespace {

/// Gmsh may loop for ever on a damaged file, but reads a sound one at many megabytes a second.
void limitTime(const std::filesystem::path& file) {
    const rlim_t seconds = 20 + file_size(file) / 1'000'000;
    const rlimit limit{seconds, seconds};
    setrlimit(RLIMIT_CPU, &limit);
}

Json carryOut(const std::filesystem::path& folder) {
    const Json job = Json::parse(std::ifstream(folder / "job.json"));
    gmsh::initialize(0, nullptr, false);
    gmsh::option::setNumber("General.Terminal", 0);
    gmsh::option::setNumber("General.NumThreads", 1);
    if (job.at("job") == "read") {
        limitTime(folder / "mesh.msh");
        gmsh::open(folder / "mesh.msh");
    } else {
        const std::map<std::string, void (*)(const Json&)> jobs{
            {"cylinder", meshCylinder}, {"disc", meshDisc}, {"ground", meshGround},
            {"outline", meshOutline},   {"pipe", meshPipe}, {"solids", meshSolids},
        };
        jobs.at(job["job"])(job);
    }
    return extractMesh();
}

Json answer(const std::filesystem::path& folder) {
    try {
        return carryOut(folder);
    } catch (const std::string& cause) {
        return {{"error", "Gmsh says: " + cause + "."}};
    } catch (const std::exception& error) {
        return {{"error", error.what()}};
    }
}

} // namespace
} // namespace lenz::worker

int main(int argc, char** argv) {
    if (argc != 2) return 2;
    try {
        const rlimit noCoreFile{0, 0};
        setrlimit(RLIMIT_CORE, &noCoreFile);
        const std::filesystem::path folder = argv[1];
        std::ofstream stream(folder / "answer.cbor", std::ios::binary);
        lenz::worker::Json::to_cbor(lenz::worker::answer(folder), stream);
        return stream.flush() ? 0 : 1;
    } catch (...) {
        return 1;
    }
}
