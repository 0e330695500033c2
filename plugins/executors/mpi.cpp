#include <lenz/executor.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/mpi.hpp>

namespace lenz {
namespace {

/// Deals the jobs out in turn. Neighbouring jobs are repeats of one point, so all ranks get about the same work.
class Ranks final : public Executor, public Distributed {
public:
    Ranks() {
        if (!mpi::launched()) throw Unsupported("Lenz was not started by mpirun or srun.");
        mpi::start();
        MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
        MPI_Comm_size(MPI_COMM_WORLD, &size_);
    }

    /// A process that fails before its run must not leave the others waiting.
    ~Ranks() override {
        if (!ran_) std::ignore = run({}, [](int) { return std::string(); });
    }
    Ranks(const Ranks&) = delete;
    Ranks& operator=(const Ranks&) = delete;

    bool leads() const override { return rank_ == 0; }

    std::vector<std::string> run(std::vector<int> jobs, const Worker& worker) override {
        ran_ = true;
        auto count = static_cast<int>(jobs.size());
        MPI_Bcast(&count, 1, MPI_INT, 0, MPI_COMM_WORLD);
        jobs.resize(count);
        MPI_Bcast(jobs.data(), count, MPI_INT, 0, MPI_COMM_WORLD);
        std::vector<std::string> answers(count);
        for (int i = rank_; i < count; i += size_) answers[i] = worker(jobs[i]);
        for (int i = 0; i < count; ++i) {
            const int owner = i % size_;
            if (owner != 0 && leads()) answers[i] = receive(owner);
            if (owner != 0 && owner == rank_)
                MPI_Send(answers[i].data(), static_cast<int>(answers[i].size()), MPI_CHAR, 0, 0, MPI_COMM_WORLD);
        }
        return answers;
    }

private:
    static std::string receive(int sender) {
        MPI_Status status;
        MPI_Probe(sender, 0, MPI_COMM_WORLD, &status);
        int length = 0;
        MPI_Get_count(&status, MPI_CHAR, &length);
        std::string answer(length, '\0');
        MPI_Recv(answer.data(), length, MPI_CHAR, sender, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        return answer;
    }

    int rank_ = 0;
    int size_ = 1;
    bool ran_ = false;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Executor, Ranks>("mpi", "A job on each rank of mpirun at a time.").priority = 10;
}

} // namespace lenz
