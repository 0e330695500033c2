#include "ledger.hpp"

#include <lenz/guard.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <future>

namespace lenz {

Index failures(const Checks& checks) { return std::ranges::count(checks, Check::Verdict::Failed, &Check::verdict); }

namespace conformance {

bool Ledger::check(const std::string& name, const std::function<Finding()>& test) {
    Finding finding{};
    try {
        finding = test();
    } catch (const InputError&) {
        throw;
    } catch (...) {
        finding = {false, currentFailure()};
    }
    checks_.push_back({subject_, name, finding.passed ? Check::Verdict::Passed : Check::Verdict::Failed, finding.text});
    return finding.passed;
}

void Ledger::skip(const std::string& name, const std::string& reason) {
    checks_.push_back({subject_, name, Check::Verdict::Skipped, reason});
}

Finding agreement(const Vector& first, const Vector& second, const RowName& rowName) {
    if (first.size() != second.size()) return {false, fmt::format("{} values, then {}", first.size(), second.size())};
    if (first == second) return {true, "identical"};
    Index row = 0;
    const double error = (first - second).cwiseAbs().maxCoeff<Eigen::PropagateNaN>(&row) / first.cwiseAbs().maxCoeff();
    if (error <= identityTolerance) return {true, fmt::format("within {:.1e}", error)};
    return {false, fmt::format("{} is {:.10g}, then {:.10g}", rowName(row), first[row], second[row])};
}

void checkIndependence(Ledger& ledger, const std::function<Vector(int)>& answer, const RowName& rowName, int threads) {
    std::array<Vector, 2> alone;
    const bool repeats = ledger.check("repeatability", [&] {
        alone = {answer(0), answer(1)};
        return agreement(alone[0], answer(0), rowName);
    });
    if (!repeats) return;
    ledger.check("threads", [&] {
        // Quick calls are repeated, so that they come to overlap.
        const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(50);
        const auto work = [&](int point) {
            Finding finding{};
            do {
                finding = agreement(alone.at(point), answer(point), rowName);
            } while (finding.passed && std::chrono::steady_clock::now() < end);
            return finding;
        };
        std::vector<std::future<Finding>> workers(threads);
        for (int i = 0; i < threads; ++i) workers[i] = std::async(std::launch::async, work, i % 2);
        for (std::future<Finding>& worker : workers) {
            if (const Finding finding = worker.get(); !finding.passed)
                return Finding{false, finding.text + " while other threads call it"};
        }
        return Finding{true, fmt::format("{} at once agree with one alone", threads)};
    });
}

} // namespace conformance
} // namespace lenz
