#pragma once

#include "support/harness.hpp"

#include <fmt/format.h>

namespace lenz::test {

using Places = std::vector<std::vector<double>>;
using Quadrupoles = std::vector<std::array<int, 4>>;

/// A file in the unified format, without values.
inline std::string surveyText(const Places& places, const Quadrupoles& quadrupoles) {
    std::string text = fmt::format("{}\n# {}\n", places.size(), places[0].size() == 2 ? "x z" : "x y z");
    for (const auto& place : places) text += fmt::format("{}\n", fmt::join(place, " "));
    text += fmt::format("{}\n# a b m n\n", quadrupoles.size());
    for (const auto& quadrupole : quadrupoles) text += fmt::format("{}\n", fmt::join(quadrupole, " "));
    return text;
}

/// Dipole-dipole with up to `levels` spacings between the dipoles.
inline Quadrupoles dipoleDipole(int count, int levels) {
    Quadrupoles quadrupoles;
    for (int level = 1; level <= levels; ++level) {
        for (int a = 1; a + level + 2 <= count; ++a) quadrupoles.push_back({a + 1, a, a + level + 1, a + level + 2});
    }
    return quadrupoles;
}

/// Ground of 1 S/m, whose survey is to be set as model.protocol.file.
inline const std::string uniformGround =
    R"({"lenz": 1, "mesh": "ground", "model": {"type": "ert", "materials": {"domain": {"conductivity": 1}}}})";

inline Pipeline surveyPipeline(const Scratch& scratch, const Places& places, const Quadrupoles& quadrupoles,
                               Settings settings = {}) {
    settings.push_back("model.protocol.file=" + scratch.write("survey.ohm", surveyText(places, quadrupoles)));
    return pipeline(uniformGround, settings);
}

} // namespace lenz::test
