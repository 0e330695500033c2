#pragma once

#include "support/harness.hpp"

#include <nlohmann/json.hpp>

#include <numbers>

// The cases of reference/cable.json as pipelines.

namespace lenz::test::cable {

constexpr double pi = std::numbers::pi;
constexpr double mu0 = 4e-7 * pi;

/// The solid cable of Melicher and Sergeant, with their ring.
inline const std::string paperCable = R"({
    "lenz": 1,
    "model": {"type": "cable", "radius": 0.0025, "material": {"conductivity": 4.1e6, "permeability": 100},
              "field": 1000, "frequencies": [0, 50, 500, 5000]},
    "truth": {"values": {"inner": 0.001, "outer": 0.0015}}})";

/// Those whose name or kind is `key`.
inline std::vector<Json> cases(const std::string& key) {
    const Json file = reference("cable.json");
    std::vector<Json> found;
    for (const Json& item : file["cases"]) {
        if (item["kind"] == key || item["name"] == key) found.push_back(item);
    }
    REQUIRE(!found.empty());
    return found;
}

inline Json materialOf(const Json& inputs) {
    const auto scaled = [&](const char* name, double unit) {
        const Json pair = inputs.value(name, Json::array({0, 0}));
        return Json{{"re", pair[0].get<double>() / unit}, {"im", pair[1].get<double>() / unit}};
    };
    return {{"permeability", scaled("mu_H_per_m", mu0)},
            {"conductivity", scaled("sigma_S_per_m", 1)},
            {"conductivity_slope", scaled("sigma2_S_s_per_m", 1)}};
}

/// `rings` is a list of [inner, outer].
inline std::string ringPipeline(const Json& inputs, const Json& rings) {
    Json json = Json::parse(paperCable);
    json["model"].update({{"radius", inputs["cable_radius_m"]},
                          {"material", materialOf(inputs)},
                          {"frequencies", inputs["frequencies_Hz"]},
                          {"rings", rings.size()}});
    json["truth"]["values"] = Json::object();
    for (const Json& ring : rings) {
        json["truth"]["values"]["inner"].push_back(ring[0]);
        json["truth"]["values"]["outer"].push_back(ring[1]);
    }
    return json.dump();
}

/// The largest error of any value, relative to that value.
inline double worstError(const ComplexVector& found, const ComplexVector& wanted) {
    REQUIRE(found.size() == wanted.size());
    return relativeError(found.cwiseQuotient(wanted), ComplexVector::Ones(wanted.size()));
}

inline double firstOf(const State& state, const std::string& name) {
    return valueIn<std::vector<double>>(state.derived, name).at(0);
}

} // namespace lenz::test::cable
