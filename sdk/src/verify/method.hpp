#pragma once

#include <lenz/algorithm.hpp>
#include <lenz/sdk/verify.hpp>

namespace lenz::conformance {

/// Checks a method as it is wired, and gives the outcome of its algorithm's first iterations. `method` is its options.
[[nodiscard]] Outcome checkMethod(Checks& checks, const std::string& name, const Options& method,
                                  const Algorithm& algorithm, const Problem& problem);

} // namespace lenz::conformance
