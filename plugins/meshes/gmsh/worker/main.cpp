#include "jobs.hpp"

#include <gmsh.h>
#include <sys/resource.h>

#include <filesystem>
#include <fstream>
#include <map>

namespace lenz::worker {
namespace {

void carryOut(const std::filesystem::path& folder) {
    const Json job = Json::parse(std::ifstream(folder / "job.json"));
    gmsh::initialize(0, nullptr, false);
    gmsh::option::setNumber("General.Terminal", 0);
    gmsh::option::setNumber("General.NumThreads", 1);
    const std::map<std::string, void (*)(const Json&)> jobs{
        {"cylinder", meshCylinder}, {"disc", meshDisc}, {"ground", meshGround},
        {"outline", meshOutline},   {"pipe", meshPipe}, {"solids", meshSolids},
    };
    jobs.at(job.at("job"))(job);
    gmsh::option::setNumber("Mesh.SaveAll", 1);
    gmsh::option::setNumber("Mesh.Binary", 1);
    gmsh::write(folder / "mesh.msh");
}

/// Empty if there is none.
std::string failureOf(const std::filesystem::path& folder) {
    try {
        carryOut(folder);
        return "";
    } catch (const std::string& cause) {
        return "Gmsh says: " + cause + ".";
    } catch (const std::exception& error) {
        return error.what();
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
        const std::string failure = lenz::worker::failureOf(folder);
        return failure.empty() || (std::ofstream(folder / "error.txt") << failure).flush() ? 0 : 1;
    } catch (...) {
        return 1;
    }
}
