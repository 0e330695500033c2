#include "support/decay_model.hpp"

#include <lenz/text.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <random>
#include <set>

namespace lenz::test {
namespace {

TEST_CASE("a file past the limit is refused by its size, and a pipeline by its shape") {
    const Scratch scratch;
    const std::string huge = scratch.write("huge.csv", "t,value\n0,1\n");
    std::filesystem::resize_file(huge, 3'000'000'000); // It is sparse.
    CHECK_CONTAINS(checkError(decayPipeline(), {"data.file=" + huge, "data.format=csv"}),
                   "3e+09 bytes in a file are too many");
    const auto fileError = [](const std::string& file) {
        return inputError([&] { std::ignore = Pipeline::fromFile(registry(), file); });
    };
    CHECK_CONTAINS(fileError(huge), "bytes in a pipeline are too many");

    std::string wide = "{";
    for (int i = 0; i <= 10'000; ++i) wide += fmt::format("\"{}\": 0,", i);
    CHECK_CONTAINS(checkError(wide), "10001 keys in one object are too many: the limit is 10000");
    CHECK_CONTAINS(checkError(decayPipeline(), {std::string(100, '.') + "=1"}), "levels of nesting");

    // Each includes the next ten times, which makes 10^12 in all.
    for (int i = 0; i < 12; ++i) {
        const Json next{{"include", std::vector(10, fmt::format("{}.json", i + 1))}};
        scratch.write(fmt::format("{}.json", i), next.dump());
    }
    scratch.write("12.json", "{}");
    CHECK_CONTAINS(fileError(scratch / "0.json"), "1001 includes are too many");
    for (int i = 0; i < 20; ++i)
        scratch.write(fmt::format("deep{}.json", i), fmt::format(R"({{"include": "deep{}.json"}})", i + 1));
    CHECK_CONTAINS(fileError(scratch / "deep0.json"), "17 includes within each other");
}

TEST_CASE("a dense Jacobian that cannot fit is refused by check, unless the algorithm needs only its products") {
    Registrar registrar;
    struct Vast final : ForwardModel {
        Vast() { layout.add({.name = "x", .start = Vector::Ones(size)}); }
        const Layout& parameters() const override { return layout; }
        const Channels& channels() const override { return rows; }
        std::shared_ptr<const Solution> solve(ConstVectorView /*parameters*/) const override { throw 0; } // NOLINT

        Index size = 500'000;
        Channels rows{.columns = {"i"}, .labels = Vector::LinSpaced(size, 1, static_cast<double>(size))};
        Layout layout;
    };
    registrar.add<ForwardModel, Vast>("vast", "");
    registry().add(registrar);
    const std::string vast = R"({"lenz": 1, "model": "vast", "truth": {}, "methods": [{"algorithm": "gauss-newton"}]})";
    CHECK_CONTAINS(checkError(vast), "a dense Jacobian of 500000 data by 500000 unknowns needs at least");
    CHECK(checkError(vast, {"methods.0.algorithm=lbfgs"}) == "");
}

TEST_CASE("cells of a nanometre are refused before any is made") {
    const std::vector<std::pair<std::string, std::string>> requests{
        {"demo.json", "mesh.size"},          {"demo.json", "mesh.edge_size"},     {"ert-3d.json", "mesh.size"},
        {"ert-3d.json", "mesh.edge_size"},   {"ect.json", "mesh.size"},           {"ect-3d.json", "mesh.edge_size"},
        {"mit.json", "mesh.size"},           {"mit.json", "mesh.inclusion_size"}, {"ert-field.json", "mesh.size"},
        {"ert-field.json", "mesh.edge_size"}};
    for (const auto& [name, option] : requests) {
        CAPTURE(name);
        const std::string error = inputError([&] { std::ignore = config(name, {option + "=1e-9"}).check(); });
        CHECK_MESSAGE((error.find("cells, and the limit is") != std::string::npos ||
                       error.find(option + ": must be") != std::string::npos),
                      error);
    }
}

/// The places of all values in a pipeline, as `--set` names them.
void listPlaces(const Json& value, const std::string& place, std::vector<std::string>& places) {
    if (!place.empty()) places.push_back(place);
    if (!value.is_structured()) return;
    for (const auto& item : value.items())
        listPlaces(item.value(), (place.empty() ? "" : place + ".") + item.key(), places);
}

TEST_CASE("whatever a setting puts anywhere in a ready pipeline, it is accepted for good or refused by its place") {
    const std::vector<std::string> oddities{"null", "0",  "-1",    "1e300", "2.5",  "true",           "\"\"",  "word",
                                            "[]",   "{}", "[[0]]", "é\t<",  "\xE9", R"({"type": 1})", "[null]"};
    std::mt19937 random(7); // NOLINT(bugprone-random-generator-seed): a test must repeat.
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(sourcePath("configs"))) {
        if (entry.path().extension() == ".json") names.insert(entry.path().filename());
    }
    int accepted = 0;
    int refused = 0;
    for (const std::string& name : names) {
        std::vector<std::string> places;
        listPlaces(config(name).options().json(), "", places);
        for (int trial = 0; trial < 40; ++trial) {
            const std::string setting = places[random() % places.size()] + "=" + oddities[random() % oddities.size()];
            CAPTURE(name);
            CAPTURE(setting);
            Json filled;
            const std::string error = inputError([&] { filled = config(name, {setting}).options().json(); });
            ++(error.empty() ? accepted : refused);
            if (!error.empty()) {
                CHECK((error.starts_with("--set") || error.find(".json: ") != std::string::npos));
            } else if (setting.find('\xE9') == std::string::npos) {
                CHECK(pipeline(filled.dump()).options().json() == filled); // What result.json records runs again.
            }
        }
    }
    CHECK(accepted > 100);
    CHECK(refused > 100);
}

} // namespace
} // namespace lenz::test
