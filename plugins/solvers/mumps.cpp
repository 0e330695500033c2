#include <lenz/plugin.hpp>
#include <lenz/sdk/factor_size.hpp>
#include <lenz/sdk/pattern_cache.hpp>
#include <lenz/solver.hpp>

#include <metis.h>
#include <zmumps_c.h>

#include <utility>

namespace lenz {
namespace {

/// MUMPS keeps state in Fortran modules, so all of its instances share one lock.
std::mutex& mumpsLock() {
    static std::mutex lock;
    return lock;
}

/// Each unknown's place in the elimination, from 1.
std::vector<int> nestedDissection(const Sparse<Complex>& matrix) {
    auto size = static_cast<idx_t>(matrix.rows());
    std::vector<std::vector<idx_t>> neighbours(size);
    for (idx_t column = 0; column < size; ++column) {
        for (Sparse<Complex>::InnerIterator entry(matrix, column); entry; ++entry) {
            if (entry.index() <= column) continue;
            neighbours[column].push_back(entry.index());
            neighbours[entry.index()].push_back(column);
        }
    }
    std::vector<idx_t> starts{0};
    std::vector<idx_t> adjacent;
    for (const std::vector<idx_t>& own : neighbours) {
        adjacent.insert(adjacent.end(), own.begin(), own.end());
        starts.push_back(static_cast<idx_t>(adjacent.size()));
    }
    std::vector<idx_t> order(size);
    std::vector<idx_t> places(size);
    const std::scoped_lock lock(mumpsLock()); // METIS draws on the C library's one random generator.
    if (METIS_NodeND(&size, starts.data(), adjacent.data(), nullptr, nullptr, order.data(), places.data()) !=
        METIS_OK) {
        throw std::runtime_error("METIS could not order the system matrix.");
    }
    for (idx_t& place : places) ++place;
    return places;
}

/// One instance of MUMPS, for a symmetric matrix.
class Instance {
public:
    enum class Job : std::int8_t { End = -2, Start = -1, Analyze = 1, Factorize = 2, Solve = 3 };

    Instance() {
        state.sym = 2;
        state.par = 1;
        state.comm_fortran = -987654; // MUMPS's name for the whole, here single, process group.
        run(Job::Start);
        for (const int stream : {1, 2, 3, 4}) control(stream) = 0;
    }
    ~Instance() { run(Job::End); }
    Instance(const Instance&) = delete;
    Instance& operator=(const Instance&) = delete;

    /// ICNTL(number), as the manual counts.
    int& control(int number) { return state.icntl[number - 1]; }

    /// Gives INFOG(1), which is negative on failure.
    int run(Job job) {
        const std::scoped_lock lock(mumpsLock());
        state.job = static_cast<int>(job); // NOLINT(bugprone-signed-char-misuse): the jobs are signed numbers.
        zmumps_c(&state);
        return state.infog[0];
    }

    ZMUMPS_STRUC_C state{};
};

void checkMumps(int status) {
    if (status == -6 || status == -10) throw Infeasible("the system matrix is singular.");
    if (status == -5 || status == -7 || status == -13) throw std::bad_alloc();
    if (status < 0) throw std::runtime_error("MUMPS failed with status " + std::to_string(status));
}

class SymmetricFactors final : public Factorization<Complex> {
public:
    SymmetricFactors(const Sparse<Complex>& matrix, std::vector<int> places) {
        for (int column = 0; column < matrix.cols(); ++column) {
            for (Sparse<Complex>::InnerIterator entry(matrix, column); entry; ++entry) {
                if (entry.index() < column) continue;
                rows_.push_back(entry.index() + 1);
                columns_.push_back(column + 1);
                values_.push_back({entry.value().real(), entry.value().imag()});
            }
        }
        ZMUMPS_STRUC_C& state = mumps_.state;
        state.n = static_cast<int>(matrix.rows());
        state.nnz = std::ssize(values_);
        state.irn = rows_.data();
        state.jcn = columns_.data();
        state.a = values_.data();
        state.perm_in = places.data();
        mumps_.control(7) = 1; // Use our ordering.
        // Lossy media need no pivoting, and it takes a third of the time. So try without it first.
        const double threshold = std::exchange(state.cntl[0], 0);
        checkMumps(mumps_.run(Instance::Job::Analyze));
        if (mumps_.run(Instance::Job::Factorize) < 0 || !isStable()) {
            state.cntl[0] = threshold;
            checkMumps(mumps_.run(Instance::Job::Analyze));
            factorizeWithPivoting();
        }
        state.perm_in = nullptr;
    }

    ComplexMatrix solve(const ComplexMatrix& rightSides) const override {
        ComplexMatrix solutions = rightSides;
        const std::scoped_lock lock(mutex_);
        mumps_.state.rhs = reinterpret_cast<ZMUMPS_COMPLEX*>(solutions.data());
        mumps_.state.nrhs = static_cast<int>(solutions.cols());
        mumps_.state.lrhs = static_cast<int>(solutions.rows());
        if (solutions.cols() > 0) checkMumps(mumps_.run(Instance::Job::Solve));
        return solutions;
    }

private:
    void factorizeWithPivoting() {
        // Pivoting may need more room than the analysis foresaw. ICNTL(14) is the margin, in percent.
        int status = mumps_.run(Instance::Job::Factorize);
        while ((status == -8 || status == -9) && mumps_.control(14) < 2000) {
            mumps_.control(14) = 2 * mumps_.control(14) + 20;
            status = mumps_.run(Instance::Job::Factorize);
        }
        checkMumps(status);
    }

    /// Whether one solve satisfies each equation to round-off in the sizes of its terms.
    bool isStable() const {
        ComplexVector residual(mumps_.state.n);
        for (Index i = 0; i < residual.size(); ++i) residual[i] = std::polar(1.0, static_cast<double>(i));
        const ComplexVector solution = solve(residual);
        Vector sizes = Vector::Ones(residual.size());
        const auto subtract = [&](int row, Complex term) {
            residual[row] -= term;
            sizes[row] += std::abs(term.real()) + std::abs(term.imag());
        };
        for (std::size_t k = 0; k < values_.size(); ++k) {
            const Complex value(values_[k].r, values_[k].i);
            subtract(rows_[k] - 1, value * solution[columns_[k] - 1]);
            if (rows_[k] != columns_[k]) subtract(columns_[k] - 1, value * solution[rows_[k] - 1]);
        }
        return (residual.cwiseAbs().array() < 1e-10 * sizes.array()).all();
    }

    std::vector<int> rows_;
    std::vector<int> columns_;
    std::vector<ZMUMPS_COMPLEX> values_;
    mutable std::mutex mutex_;
    mutable Instance mumps_;
};

class Mumps final : public LinearSolver<Complex> {
public:
    Mumps(const Options& /*options*/, const Context& context) { declineWhatCannotFit<Complex>(context); }

    std::unique_ptr<Factorization<Complex>> factorize(const Sparse<Complex>& matrix) const override {
        const auto places =
            cache_.get(matrix, [&] { return std::make_shared<std::vector<int>>(nestedDissection(matrix)); });
        return std::make_unique<SymmetricFactors>(matrix, *places);
    }

private:
    mutable PatternCache<std::vector<int>> cache_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<LinearSolver<Complex>, Mumps>("mumps", "Sequential multifrontal LDLᵀ with METIS ordering.").priority =
        10;
}

} // namespace lenz
