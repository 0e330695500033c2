#include <lenz/executor.hpp>
#include <lenz/plugin.hpp>

namespace lenz {
namespace {

class Threads final : public Executor {
public:
    std::vector<std::string> run(std::vector<int> jobs, const Worker& worker) override {
        std::vector<std::string> answers(jobs.size());
#pragma omp parallel for schedule(dynamic)
        for (std::size_t i = 0; i < jobs.size(); ++i) answers[i] = worker(jobs[i]);
        return answers;
    }
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Executor, Threads>("threads", "A job on each of this machine's threads at a time.").priority = 1;
}

} // namespace lenz
