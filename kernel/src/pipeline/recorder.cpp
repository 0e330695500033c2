#include "recorder.hpp"

namespace lenz {

std::string currentFailure() {
    try {
        throw;
    } catch (const std::bad_alloc&) {
        return "out of memory.";
    } catch (const std::exception& error) {
        return error.what();
    } catch (...) {
        return "an exception of an unknown type.";
    }
}

Outcome Recorder::run(const Algorithm& algorithm, const Problem& problem) {
    try {
        if (observer_.intercept) return observer_.intercept(result_.name, algorithm, problem, *this);
        return algorithm.run(problem, *this);
    } catch (...) {
        if (!best_.solution) throw;
        return {.status = Status::Failed, .reason = currentFailure(), .best = best_};
    }
}

void Recorder::record(const Iterate& iterate) {
    if (!best_.solution || iterate.misfit() <= best_.misfit()) best_ = iterate;
    result_.history.push_back({iteration_++, iterate.chi2, account_.work().seconds});
    if (observer_.progress) observer_.progress(result_.name, result_.iterations(), iterate.chi2);
}

} // namespace lenz
