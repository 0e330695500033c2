#pragma once

#include <lenz/sdk/verify.hpp>

#include <doctest/doctest.h>

// For a plugin's tests. lenz_add_plugin_test() links what this declares, and a `main`.

namespace lenz::testing {

/// A pipeline that sees the plugins beside the test's program first, and then the installed ones.
[[nodiscard]] Pipeline load(const std::filesystem::path& file, const std::vector<std::string>& settings = {});

/// Makes each check an assertion: `expectPassed(verify(load("pipeline.json")))`.
inline void expectPassed(const Checks& checks) {
    REQUIRE_FALSE(checks.empty());
    for (const Check& check : checks) {
        const bool failed = check.verdict == Check::Verdict::Failed;
        CHECK_FALSE_MESSAGE(failed, check.subject, ": ", check.name, ": ", check.finding);
    }
}

} // namespace lenz::testing
