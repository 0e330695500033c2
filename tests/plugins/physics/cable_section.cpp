#include "cable_cases.hpp"

namespace lenz::test::cable {
namespace {

const std::string paperSection = R"({
    "lenz": 1,
    "mesh": {"type": "disc", "radius": 0.0025},
    "model": {"type": "cable-2d", "materials": {"domain": {"conductivity": 4.1e6, "permeability": 100}},
              "field": 1000, "frequencies": [0, 50, 500, 5000]}})";

Json disc(double x, double radius, const Json& material = "air") {
    return {{"shape", "circle"}, {"center", {x, 0}}, {"radius", radius}, {"material", material}};
}

Json inclusionOf(const Json& shape) {
    const double x = shape["centre_x_m"];
    if (shape["shape"] == "circle") return disc(x, shape["radius_m"]);
    const double half = shape["width_x_m"].get<double>() / 2;
    return {{"shape", "box"}, {"min", {x - half, -half}}, {"max", {x + half, half}}, {"material", "air"}};
}

Results simulateSection(const std::vector<Json>& inclusions, Settings settings = {}) {
    settings.push_back("truth.inclusions=" + Json(inclusions).dump());
    return pipeline(paperSection, settings).simulate();
}

/// At the node that is nearest to (x, 0), and the channel's frequency.
Complex fieldNear(const MeshFields& fields, double x, std::size_t channel) {
    Index node = 0;
    (fields.mesh->nodes.colwise() - Vector{{x, 0}}).colwise().squaredNorm().minCoeff(&node);
    return {fields.atNodes.at(2 * channel).second(node), fields.atNodes.at(2 * channel + 1).second(node)};
}

TEST_CASE("finite elements agree with multipole collocation, and so does the error of the equivalent ring") {
    for (const Json& item : cases("planar")) {
        INFO(item["name"]);
        const Json& inputs = item["inputs"];
        const Json& expected = item["expected"];
        const Results results = simulateSection({inclusionOf(inputs["inclusion"])},
                                                {"model.frequencies=" + inputs["frequencies_Hz"].dump()});
        CHECK(worstError(results.data.values, complexList(expected["flux_Wb"])) < 3e-4);

        const ComplexVector inside = complexList(expected["H_inclusion_A_per_m"]);
        for (Index i = 0; i < inside.size(); ++i) {
            CHECK(std::abs(fieldNear(results.fields, inputs["inclusion"]["centre_x_m"], i) - inside[i]) < 0.5);
        }
        const Json ring{firstOf(truthOf(results), "inner"), firstOf(truthOf(results), "outer")};
        CHECK(worstError(complexList(ring), complexList(expected["equivalent_ring_a_b_m"])) < 3e-4);
        const ComplexVector byRing = pipeline(ringPipeline(inputs, Json::array({ring}))).simulate().data.values;
        const double apart = (byRing - results.data.values).norm() / results.data.values.norm();
        CHECK(std::abs(apart - expected["ring_model_rel_l2_error"].get<double>()) < 3e-4);
    }
}

TEST_CASE("concentric inclusions give the flux of the exact rings") {
    const Json steel = Json::parse(paperSection)["model"]["materials"]["domain"];
    const auto exact = [](const Settings& settings) { return pipeline(paperCable, settings).simulate().data.values; };
    SUBCASE("a closed ring around an island of metal") {
        CHECK(worstError(simulateSection({disc(0, 0.0015), disc(0, 0.001, steel)}).data.values, exact({})) < 3e-4);
    }
    SUBCASE("air that is open to the surface") {
        const Results results = simulateSection({disc(0, 0.002, steel)}, {"model.materials.domain=air"});
        CHECK(worstError(results.data.values, exact({"truth.values.inner=0.002", "truth.values.outer=0.0025"})) < 5e-4);
    }
    SUBCASE("a hole on the axis, which is its own equivalent ring") {
        const State truth = truthOf(simulateSection({disc(0, 0.0008)}));
        CHECK(firstOf(truth, "inner") < 1e-12);
        CHECK(std::abs(firstOf(truth, "outer") / 0.0008 - 1) < 3e-4);
    }
}

TEST_CASE("a ring fitted to a square hole has its area, but lies far too deep") {
    const State fit = config("cable-2d.json").run().methods.back().state;
    CHECK(std::abs(valueIn<double>(fit.derived, "lost_section") * pi * 2.5 * 2.5 - 1) < 0.03);
    CHECK(firstOf(fit, "ring_radius") < 0.00125 / 2);
}

TEST_CASE("a mesh that does not follow the skin gets a warning, and a disc does not") {
    const Settings square{R"(mesh={"type": "polygon", "size": 0.001, "electrodes": {"count": 2},
                                   "outline": [[0, 0], [0.005, 0], [0.005, 0.005], [0, 0.005]]})",
                          "model.frequencies=1e6"};
    CHECK_CONTAINS(pipeline(paperSection, square).simulate().warnings.at(0), "Refine the mesh");
    CHECK(pipeline(paperSection, {"model.frequencies=1e5"}).simulate().warnings.empty());
}

TEST_CASE("the derivative of the finite elements agrees with differences") {
    const auto [model, parameters] =
        pipeline(paperSection, {"mesh.size=0.001", "model.frequencies=[0,100,900]",
                                R"(model.materials.domain.conductivity_slope={"re": 50, "im": -300})",
                                "truth.inclusions=[" + disc(0.001, 0.0007).dump() + "]"})
            .forwardModel();
    CHECK(derivativeError(*model, parameters) < 1e-6);
}

TEST_CASE("a cross-section that cannot be solved is refused with the cause") {
    CHECK_CONTAINS(checkError(paperSection, {"model.materials.domain=air"}), "no part of the cross-section conducts");
    CHECK_CONTAINS(checkError(paperSection, {"model.frequencies=[1e11]"}), "cannot resolve a skin depth");

    const Scratch scratch;
    const std::string frame = scratch.write("frame.msh", R"($MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
2 1 "domain"
$EndPhysicalNames
$Nodes
6
1 0 0 0
2 9 0 0
3 0 9 0
4 2 2 0
5 4 2 0
6 2 4 0
$EndNodes
$Elements
6
1 2 2 1 1 1 2 4
2 2 2 1 1 2 5 4
3 2 2 1 1 2 3 5
4 2 2 1 1 3 6 5
5 2 2 1 1 3 1 6
6 2 2 1 1 1 4 6
$EndElements
)");
    CHECK_CONTAINS(checkError(paperSection, {"mesh=" + Json{{"type", "file"}, {"file", frame}}.dump()}), "has a hole");
}

} // namespace
} // namespace lenz::test::cable
