// jacobian PIPELINE: the seconds from a mesh in memory to its model's data and Jacobian, as a line of JSON.

#include "timing.hpp"

#include <lenz/jacobian.hpp>
#include <lenz/large_matrix.hpp>
#include <lenz/log.hpp>
#include <lenz/runner/pipeline.hpp>

#include <fmt/core.h>

namespace lenz::bench {
namespace {

void timeModel(const Registry& registry, const char* file) {
    constexpr int runs = 3;
    const Options options = Pipeline::fromFile(registry, file, {}).options();
    auto mesh = std::make_shared<const Mesh>(registry.create<MeshSource>(options["mesh"])->mesh({}));
    const ModelContext context{
        .registry = registry, .mesh = [&](const MeshRequest&) { return mesh; }, .inclusions = [] { return Options(); }};
    std::shared_ptr<const ForwardModel> model;
    std::shared_ptr<const Solution> solution;
    const double forward = bestSeconds(runs, [&] {
        model = registry.create<ForwardModel>(options["model"], context);
        solution = model->solve(model->parameters().start());
    });
    const auto derivative = [&] { return dynamic_cast<const Differentiable&>(*model).derivative(solution); };
    const double jacobian = bestSeconds(runs, [&] { std::ignore = derivative()->factors(); });

    const auto [rows, columns] = std::pair(derivative()->factors().core.rows(), derivative()->columns());
    double sum = 0; // Used, so that the filling is not optimized away.
    const double fill = bestSeconds(runs, [&] {
        Matrix matrix = largeMatrix(rows, columns);
#pragma omp parallel for
        for (Index j = 0; j < matrix.cols(); ++j) matrix.col(j).setOnes();
        sum += matrix(0);
    });
    fmt::print(R"({{"forward": {}, "jacobian": {}, "fill": {}, "rows": {}, "fills": {}}})"
               "\n",
               forward, jacobian, fill, rows, sum);
}

} // namespace
} // namespace lenz::bench

int main(int argc, char** argv) try {
    if (argc != 2) return 2;
    lenz::setVerbosity(lenz::Verbosity::Quiet);
    lenz::bench::timeModel(lenz::Registry(lenz::Registry::standardPlaces()), argv[1]);
    return 0;
} catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
}
