#include <lenz/sdk/stopping.hpp>

#include <lenz/log.hpp>

namespace lenz {

std::vector<Option> Stopping::options(int iterations, double tolerance, std::vector<Option> more) {
    more.insert(more.begin(),
                {option::integer("iterations", "The most iterations.").atLeast(0).byDefault(iterations),
                 option::number("tolerance", "", "Stop when the objective falls by less than this fraction.")
                     .between(0, 1)
                     .byDefault(tolerance),
                 option::number("discrepancy", "", "Stop when chi2 is down to this, after Morozov; 0 for never.")
                     .atLeast(0)
                     .optional()});
    return more;
}

Stopping::Stopping(const Options& options, double level)
    : iterations(options["iterations"].integer()), tolerance(options["tolerance"].number()),
      discrepancy(options["discrepancy"].numberOr(level)) {}

std::optional<Stopping::End> Stopping::check(const Problem& problem, const Monitor& monitor, const Iterate& iterate,
                                             int iteration) const {
    const Index count = problem.dataCount();
    if (discrepancy > 0 && iterate.residual.head(count).squaredNorm() <= discrepancy * static_cast<double>(count)) {
        if (!problem.noiseKnown())
            logWarning("the data have no errors, so the iteration stops at a misfit of 1%. Set data.error.");
        return End{Status::Converged, "the misfit is at the noise level"};
    }
    if (monitor.cancelled()) return End{Status::Limit, "cancelled"};
    if (iteration >= iterations) return End{Status::Limit, "the iterations ran out"};
    return std::nullopt;
}

double roundOff(const Problem& problem) { return 1e-18 * static_cast<double>(problem.dataCount()); }

} // namespace lenz
