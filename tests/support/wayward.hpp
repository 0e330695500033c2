#pragma once

#include "support/harness.hpp"

namespace lenz::test {

inline std::string waywardLibrary() { return buildPath("tests/libraries/wayward.so"); }

/// Runs a command of lenz on a fit of the wayward model, with the component at `place` wayward too and given a fault.
inline Finished runWayward(const std::string& command, const std::string& place, const std::string& fault) {
    const Scratch scratch;
    const std::string file = scratch.write("fit.json", R"({
        "lenz": 1, "model": "wayward", "truth": {"values": {"weights": 1.2}}, "data": {"error": {"absolute": 0.01}},
        "methods": [{"name": "fit", "algorithm": "gauss-newton"}], "output": {"writers": ["json"]}})");
    Settings settings{place + R"(={"type": "wayward", "fault": ")" + fault + "\"}"};
    if (place == "mesh") settings.emplace_back("model.fault=meshed");
    if (place == "model") settings.emplace_back("data.model=wayward");
    if (place == "data.format") settings.push_back("data.file=" + file);
    std::vector<std::string> arguments{command, file, "--plugins", waywardLibrary()};
    for (const std::string& setting : settings) arguments.insert(arguments.end(), {"--set", setting});
    if (command == "run") arguments.insert(arguments.end(), {"-o", scratch / "results"});
    return runLenz(arguments);
}

} // namespace lenz::test
