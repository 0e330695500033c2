#pragma once

#include <lenz/sdk/verify.hpp>

namespace lenz::conformance {

/// A derivative may miss the limit of its differences by this fraction, which leaves room for iterative solvers.
constexpr double derivativeTolerance = 1e-4;
/// Two ways to the same number may differ by this fraction.
constexpr double identityTolerance = 1e-8;

struct Finding {
    bool passed;
    std::string text;
};

/// Names an entry of a function's answer: "the real part at frequency = 50".
using RowName = std::function<std::string(Index row)>;

/// Adds the checks of one subject to a list.
class Ledger {
public:
    Ledger(Checks& checks, std::string subject) : checks_(checks), subject_(std::move(subject)) {}

    /// Gives whether it passed. It fails if `test` throws anything but an InputError.
    bool check(const std::string& name, const std::function<Finding()>& test);
    void skip(const std::string& name, const std::string& reason);

private:
    Checks& checks_;
    std::string subject_;
};

/// Whether two answers agree within the identity's tolerance; if not, where they differ most.
[[nodiscard]] Finding agreement(const Vector& first, const Vector& second, const RowName& rowName);

/// `answer(k)` is a function's value at the point k, which is 0 or 1. It must depend neither on what was asked before,
/// nor on what other threads ask meanwhile.
void checkIndependence(Ledger& ledger, const std::function<Vector(int)>& answer, const RowName& rowName, int threads);

} // namespace lenz::conformance
