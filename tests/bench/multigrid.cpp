// Iterations, time and memory against the mesh's size, on the cylinder of examples/anisotropic-cylinder.
// An argument from 0 to 3 picks one of the meshes.

#include <lenz/log.hpp>
#include <lenz/runner/pipeline.hpp>
#include <lenz/sdk/cells.hpp>
#include <lenz/solver.hpp>

#include <fmt/core.h>
#include <malloc.h>

#include <ctime>

namespace lenz::bench {
namespace {

/// The latest matrix and right sides that a model solved for, so that the solvers can be timed alone.
struct Captured {
    SparseMatrix matrix;
    Matrix rightSides;
};

Captured& captured() {
    static Captured system;
    return system;
}

class Recording final : public LinearSolver<double>, public Factorization<double> {
public:
    std::unique_ptr<Factorization<double>> factorize(const SparseMatrix& matrix) const override {
        captured().matrix = matrix;
        return std::make_unique<Recording>();
    }
    Matrix solve(const Matrix& rightSides) const override { return captured().rightSides = rightSides; }
};

template <class Work> double cpuSeconds(Work work) {
    const std::clock_t start = std::clock();
    work();
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

double heapBytes() {
    const struct mallinfo2 heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd);
}

/// Gmsh takes minutes for a million nodes, so that mesh is a smaller one with its edges halved twice.
void capture(const Registry& registry, double size, bool halved) {
    const auto parsed = [&](const std::string& json, std::string_view kind) {
        return registry.parse(json, option::component("bench", "", kind));
    };
    const auto mesh = [&](const MeshRequest& request) {
        const std::string json = fmt::format(R"({{"type": "cylinder", "radius": 0.01, "height": 0.03, "size": {},
            "edge_size": 0.01, "electrodes": {{"count": 4, "width": 0.005, "height": 0.005}}}})",
                                             size);
        Mesh made = registry.create<MeshSource>(parsed(json, MeshSource::kind))->mesh(request);
        return std::make_shared<const Mesh>(halved ? refined(refined(made)) : std::move(made));
    };
    const auto model = registry.create<ForwardModel>(
        parsed(R"({"type": "ert", "order": 1, "materials": {"domain": {"conductivity": [1, 2, 3]}},
                   "solver": "recording"})",
               ForwardModel::kind),
        {registry, nullptr, mesh, [] { return Options(); }});
    std::ignore = model->solve(model->parameters().start());
}

void timeSolver(const Registry& registry, const std::string& name) {
    const std::string json =
        fmt::format(R"({{"type": "{}"{}}})", name, name == "cholmod" ? "" : R"(, "tolerance": 1e-8)");
    const auto solver = registry.create<LinearSolver<double>>(
        registry.parse(json, option::component("solver", "", LinearSolver<double>::kind)), {.named = true});
    std::ignore = solver->factorize(sparseDiagonal(Vector::Ones(2))); // Libraries start.
    const auto& [matrix, rightSides] = captured();
    std::unique_ptr<Factorization<double>> prepared;
    const double before = heapBytes();
    const double setUp = cpuSeconds([&] { prepared = solver->factorize(matrix); });
    const double bytes = heapBytes() - before;
    int iterations = 0;
    const double solve = cpuSeconds([&] { iterations = solveFrom(*prepared, rightSides.leftCols(1), {}).iterations; });
    fmt::print("{:>9} {:<20} {:>10} {:>9.3f} {:>9.3f} {:>9.1f}\n", matrix.rows(), name, iterations, setUp, solve,
               bytes / 1e6);
    std::fflush(stdout);
}

} // namespace
} // namespace lenz::bench

int main(int argc, char** argv) try {
    using namespace lenz;
    setVerbosity(Verbosity::Quiet);
    Registry registry(Registry::standardPlaces());
    Registrar registrar;
    registrar.add<LinearSolver<double>, bench::Recording>("recording", "Keeps the system, and solves nothing.");
    registry.add(registrar);
    fmt::print(" unknowns solver               iterations  set-up s   solve s memory MB\n");
    const std::array sizes{0.0028, 0.00094, 0.00042, 0.00076};
    for (int i = 0; i < 4; ++i) {
        if (argc > 1 && std::stoi(argv[1]) != i) continue;
        bench::capture(registry, sizes.at(i), i == 3);
        bench::timeSolver(registry, "multigrid");
        for (const char* name : {"incomplete-cholesky", "cg", "cholmod"}) {
            if (i < 3) bench::timeSolver(registry, name);
        }
    }
    return 0;
} catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
}
