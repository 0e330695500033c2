#include "induction_cases.hpp"

#include <lenz/sdk/cells.hpp>

#include <numbers>

namespace lenz::test {
namespace {

using Place = Eigen::Vector2d;

/// The last method's image, within 25 mm of the ring's plane.
struct Section {
    explicit Section(const Results& results, bool logarithmic = false) : method(results.methods.back()) {
        const Block& block = method.state.layout.blocks().front();
        points = block.field->points.topRows(2);
        weights = (block.field->points.row(2).array().abs() < 0.025).select(block.field->weights.transpose(), 0);
        values = valuesOf(method.state, block.name);
        // Of a metal, the data tell little more than that it is a good conductor.
        strengths = logarithmic ? Vector((values.array() / 1e5).log1p()) : Vector(values.array() - block.start.array());
        MESSAGE(results.title, ": chi2 ", method.chi2, ", values up to ", values.maxCoeff(), ", ", method.work.seconds,
                " s");
        CHECK(method.status != Status::Failed);
    }

    template <class Inside> double mean(Inside inside) const {
        Vector own = weights;
        for (Index i = 0; i < own.size(); ++i) own[i] *= inside(Place(points.col(i))) ? 1 : 0;
        return own.dot(values) / own.sum();
    }

    /// Each cell above a quarter of the peak goes to the nearest place, and the centroid of each share must lie near
    /// it.
    void checkPlaces(const std::vector<Place>& places, double tolerance) const {
        const double peak = (weights.array() > 0).select(strengths, 0).maxCoeff();
        std::vector<Eigen::Vector3d> sums(places.size(), Eigen::Vector3d::Zero());
        for (Index i = 0; i < values.size(); ++i) {
            if (strengths[i] < peak / 4) continue;
            const auto nearest =
                std::ranges::min_element(places, {}, [&](const Place& at) { return (at - points.col(i)).norm(); });
            sums[nearest - places.begin()] +=
                weights[i] * strengths[i] * Eigen::Vector3d(points(0, i), points(1, i), 1);
        }
        for (std::size_t k = 0; k < places.size(); ++k) {
            const double distance = (sums[k].head(2) / sums[k][2] - places[k]).norm();
            MESSAGE("object ", k + 1, " is ", 1e3 * distance, " mm off, with a mean of ",
                    mean([&](const Place& at) { return (at - places[k]).norm() < 0.01; }));
            CHECK(distance < tolerance);
        }
        const auto between = [&](const Place& at) {
            return at.norm() < 0.05 &&
                   std::ranges::all_of(places, [&](const Place& own) { return (at - own).norm() > 0.025; });
        };
        for (const Place& own : places)
            CHECK(mean([&](const Place& at) { return (at - own).norm() < 0.015; }) > 1.1 * mean(between));
    }

    MethodResult method;
    Matrix points;
    Vector weights;
    Vector values;
    Vector strengths;
};

/// Three standard deviations above 1, for 28 data.
constexpr double noiseLevel = 1.8;

/// Each object's centroid must lie within the object.
void checkStudy(const std::string& name, bool metal, const Settings& settings = {}) {
    const Results results = config(name, settings).run({});
    const Section section(results, metal);
    CHECK(section.method.chi2 < noiseLevel);
    std::vector<Place> places;
    const Json& inclusions = results.pipeline["truth"]["inclusions"].json();
    for (const Json& inclusion : inclusions) places.emplace_back(inclusion["center"][0], inclusion["center"][1]);
    section.checkPlaces(places, inclusions[0]["radius"]);
}

/// Inverts a reference sphere's exact data, from air.
void checkExactData(const std::string& name, const Settings& settings) {
    const Json sphere = sphereCase(name);
    const bool complex = sphere.contains("frequency");
    const ComplexVector values = complexList(sphere["change"]);
    std::string table = complex ? "frequency,drive,sense,re,im\n" : "drive,sense,value\n";
    Index next = 0;
    for (int drive = 1; drive <= 8; ++drive) {
        for (int sense = drive; sense <= 8; ++sense) {
            const Complex value = values[next++];
            if (sense == drive) continue;
            table += complex ? fmt::format("1e6,{},{},{},{}\n", drive, sense, value.real(), value.imag())
                             : fmt::format("{},{},{}\n", drive, sense, value.real());
        }
    }
    const Scratch scratch;
    const Settings data{"data.file=" + scratch.write("exact.csv", table)};
    Section(config(complex ? "mit-in-air.json" : "mpt-in-air.json", Settings{"truth=null"} + data + settings).run({}))
        .checkPlaces({Place(sphere["center"][0], sphere["center"][1])}, 0.01);
}

TEST_CASE("on a coarse mesh, exact data put each sphere within 10 mm of its place") {
    checkExactData("saline_offcentre_eps1", {"mesh.size=0.022", "model.order=1"});
    checkExactData("mu3", {"mesh.size=0.022"});
}

TEST_CASE("on a coarse mesh, two permeable bars are found") {
    checkStudy("mpt.json", false, {"mesh.size=0.018", "mesh.layers=3"});
}

TEST_SUITE("full") {
    TEST_CASE("exact data put each sphere within 10 mm of its place") {
        checkExactData("saline_offcentre_eps1", {});
        checkExactData("mu3", {});
    }

    TEST_CASE("study: one inclusion in saline") { checkStudy("mit.json", false); }
    TEST_CASE("study: four inclusions in saline") { checkStudy("mit-four.json", false); }
    TEST_CASE("study: three streams of steel") { checkStudy("mit-steel-bars.json", true); }
    TEST_CASE("study: copper and aluminium rods") { checkStudy("mit-rods.json", true); }
    TEST_CASE("study: bars of permeability 4") { checkStudy("mpt.json", false); }
    TEST_CASE("study: bars of permeability 50") { checkStudy("mpt-50.json", false); }

    TEST_CASE("study: a ring in saline") {
        const Section section(config("mit-ring.json").run({}));
        CHECK(section.method.chi2 < noiseLevel);
        const double core = section.mean([](const Place& at) { return at.norm() < 0.03; });
        for (int sector = 0; sector < 8; ++sector) {
            const double ring = section.mean([&](const Place& at) {
                return std::abs(at.norm() - 0.05) < 0.01 &&
                       std::floor(4 * std::atan2(at.y(), at.x()) / std::numbers::pi) + 4 == sector;
            });
            MESSAGE("ring ", ring, ", core ", core);
            CHECK(ring > 1.5 * core);
        }
    }

    TEST_CASE("study: a cross of steel") {
        const Section section(config("mit-steel-cross.json").run({}), true);
        CHECK(section.method.chi2 < noiseLevel);
        for (int arm = 0; arm < 4; ++arm) {
            const auto around = [&](double radius, double turn) {
                const Complex centre = std::polar(radius, (arm + turn) * std::numbers::pi / 2);
                return section.mean(
                    [&](const Place& at) { return std::abs(Complex(at.x(), at.y()) - centre) < 0.012; });
            };
            MESSAGE("arm ", around(0.035, 0), ", gap ", around(0.045, 0.5));
            CHECK(around(0.035, 0) > 1e6);
            CHECK(around(0.045, 0.5) < 1e5);
        }
    }
}

} // namespace
} // namespace lenz::test
