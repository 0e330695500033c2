#pragma once

#include <support/harness.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace lenz::test {

/// The ring of eight coils around an empty region, with no fields to write.
inline Pipeline ring(const char* type, const Settings& settings) {
    return config("rigs/eight-coils.json",
                  Settings{fmt::format("model.type={}", type), "model.materials.region=air", "model.shown_coils=[]"} +
                      settings);
}

inline Json sphereCase(const std::string& name) {
    const Json all = reference("induction.json")["spheres"];
    return *std::ranges::find_if(all, [&](const Json& entry) { return entry["name"] == name; });
}

/// The reference's pairs, drive ≤ sense, as a setting.
inline std::string upperTriangle() {
    Json pairs;
    for (int drive = 1; drive <= 8; ++drive) {
        for (int sense = drive; sense <= 8; ++sense) pairs.push_back({drive, sense});
    }
    return "model.pairs=" + pairs.dump();
}

/// A reference sphere as the whole region, with each pair of coils.
inline Pipeline sphereInRing(const Json& sphere, const Settings& settings) {
    const Json shape{{"shape", "sphere"}, {"center", sphere["center"]}, {"radius", sphere["radius"]}};
    Settings own{"mesh.region=" + shape.dump(), "model.materials.region=" + sphere["material"].dump(), upperTriangle()};
    if (sphere.contains("frequency")) own.push_back("model.frequencies=" + sphere["frequency"].dump());
    return ring(sphere.contains("frequency") ? "mit" : "mpt", own + settings);
}

/// The coarsest mesh that is of any use, at first order.
inline const Settings rough{"mesh.size=0.04", "mesh.growth=1.2", "model.order=1"};

inline ComplexVector dataOf(const Pipeline& pipeline) {
    const auto [model, truth] = pipeline.forwardModel();
    return model->solve(truth)->data;
}

inline Vector listIn(const State& state, const std::string& name) {
    const auto values = valueIn<std::vector<double>>(state.derived, name);
    return Vector::Map(values.data(), std::ssize(values));
}

/// A simulation's field at the probes, in columns.
inline ComplexMatrix probed(const Results& results, const std::string& name) {
    const State truth = truthOf(results);
    const bool complex = results.data.channels.complex;
    ComplexVector values = listIn(truth, complex ? name + "_re" : name);
    if (complex) values.imag() = listIn(truth, name + "_im");
    return values.reshaped(3, values.size() / 3);
}

} // namespace lenz::test
