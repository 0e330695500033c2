#include <lenz/parametrization.hpp>
#include <lenz/sdk/locator.hpp>
#include <lenz/sdk/penalties.hpp>
#include <support/harness.hpp>
#include <support/meshes.hpp>

namespace lenz::test {
namespace {

Block backgroundOn(const Mesh& mesh) {
    Layout layout;
    layout.add({.name = "conductivity",
                .start = Vector::Constant(mesh.cellCount(), 2),
                .lower = Vector::Constant(mesh.cellCount(), 0.5),
                .parametrization = "log",
                .field = std::make_shared<const Field>(cellField(std::make_shared<const Mesh>(mesh)))});
    return layout.blocks().front();
}

std::shared_ptr<Parametrization> groupedBy(const std::string& json, const Block& block) {
    const Options choice = registry().parse(json, option::component("parametrization", "", Parametrization::kind));
    return registry().create<Parametrization>(choice, {registry(), block});
}

TEST_CASE("a coarse grid keeps the volume, the bounds and the integral of a gradient") {
    const Block block = backgroundOn(unitCube(2, 5));
    for (const char* json : {R"({"type": "coarse", "size": 0.1})",
                             R"({"type": "coarse", "mesh": {"type": "disc", "radius": 2, "size": 0.12}})"}) {
        CAPTURE(json);
        const auto coarse = groupedBy(json, block);
        const Block unknowns = coarse->unknowns();
        CHECK(unknowns.size() < block.size() / 8);
        CHECK(unknowns.field->weights.sum() == doctest::Approx(1));
        CHECK(relativeError(coarse->values(unknowns.start), block.start) < 1e-14);
        CHECK(relativeError(coarse->values(unknowns.lower), block.lower) < 1e-14);
        const Vector slope = unknowns.field->points.row(0);
        CHECK(slope.dot(gradientMatrix(*unknowns.field) * slope) == within(1, 0.1));
        CHECK(relativeError(coarse->fit(coarse->values(slope)), slope) < 1e-3);
        const Vector difference = (coarse->values(1.000001 * slope) - coarse->values(0.999999 * slope)) / 2e-6;
        CHECK(relativeError(coarse->derivative(slope) * slope, difference) < 1e-8);
    }
}

TEST_CASE("a tank is imaged on a coarse grid, and each of its cells gets a label") {
    const Results results = config("demo.json", {"mesh.size=0.014", "mesh.edge_size=0.01", "model.order=1", R"(methods=[
        {"name": "image", "algorithm": "one-step", "regularizer": "laplacian", "parametrization": {"type": "coarse", "size": 0.02}},
        {"algorithm": "threshold", "start": "image", "parametrization": {"type": "coarse", "size": 0.02}}])"})
                                .run({});
    const MethodResult& classified = results.methods.back();
    const Field& field = *classified.state.layout.blocks().front().field;
    REQUIRE(classified.labels.size() == field.cells.size());
    const Locator locator(field);
    CHECK(classified.labels[locator.sampleAt(Eigen::Vector2d(-0.062, 0))] == Label::Lower);
    CHECK(classified.labels[locator.sampleAt(Eigen::Vector2d(0.055, -0.03))] == Label::Higher);
    CHECK(classified.labels[locator.sampleAt(Eigen::Vector2d(0.03, 0.09))] == Label::Background);
}

TEST_CASE("columns and regions have one unknown each") {
    Mesh mesh = unitCube(3, 0);
    CHECK(groupedBy(R"("columns")", backgroundOn(mesh))->unknowns().size() == 2);
    mesh.regions = {0, 0, 1, 1, 2, 2};
    const Vector values =
        groupedBy(R"({"type": "regions", "of": "linear"})", backgroundOn(mesh))->values(Eigen::Vector3d(0, 1, 3));
    CHECK(relativeError(values, (Vector(6) << 2, 2, 3, 3, 5, 5).finished()) < 1e-14);
    mesh.nodes(0, 7) = 1.5;
    CHECK_CONTAINS(inputError([&] { groupedBy(R"("columns")", backgroundOn(mesh)); }), "a mesh of layers");
}

} // namespace
} // namespace lenz::test
