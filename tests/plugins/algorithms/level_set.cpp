#include "inspection.hpp"

#include <algorithm>

namespace lenz::test {
namespace {

/// A small tank with these inclusions and methods.
Pipeline smallTank(const std::string& inclusions, const std::string& methods, const Settings& more = {}) {
    return config("level-set-pair.json",
                  Settings{"mesh.size=0.012", "mesh.edge_size=0.006", "model.order=1", "data.error=0.005",
                           "truth.inclusions=" + inclusions, "methods=" + methods} +
                      more);
}

const std::string plasticAndMetal = R"([
    {"shape": "circle", "center": [-0.06, 0.03], "radius": 0.035, "material": {"conductivity": 0.005}},
    {"shape": "circle", "center": [0.06, -0.04], "radius": 0.035, "material": {"conductivity": 0.06}}])";

std::string afterSmooth(const std::string& algorithm) {
    return R"([{"name": "smooth", "algorithm": "one-step", "regularizer": "laplacian"},
               {"start": "smooth", "algorithm": )" +
           algorithm + "}]";
}

std::vector<Object> byValue(const Pipeline& study) {
    std::vector<Object> objects = study.run().methods.back().objects;
    std::ranges::sort(objects, {}, &Object::value);
    return objects;
}

/// Keeps the first description of the image that an algorithm asks for, and ends its run there.
struct Eavesdropper final : ForwardedProblem {
    using ForwardedProblem::ForwardedProblem;

    std::unique_ptr<const Problem> describedBy(std::shared_ptr<const Parametrization> parametrization,
                                               std::shared_ptr<const Regularizer> regularizer,
                                               const Vector& /*parameters*/) const override {
        band = std::move(parametrization);
        prior = std::move(regularizer);
        throw std::out_of_range("heard");
    }

    mutable std::shared_ptr<const Parametrization> band;
    mutable std::shared_ptr<const Regularizer> prior;
};

void checkBandDerivatives(const Pipeline& study) {
    Index checked = 0;
    const auto intercept = [&](const std::string& name, const Algorithm& algorithm, const Problem& problem,
                               Monitor& monitor) {
        if (name == "smooth") return algorithm.run(problem, monitor);
        const Eavesdropper heard(problem);
        CHECK_THROWS_AS(std::ignore = algorithm.run(heard, monitor), std::out_of_range);
        const Vector origin = heard.band->unknowns().start;
        const Vector change = 1e-7 * Vector::Random(origin.size());
        CHECK(relativeError(2 * heard.band->derivative(origin) * change,
                            heard.band->values(change) - heard.band->values(-change)) < 1e-5);
        const double rise = heard.prior->evaluate(change).value - heard.prior->evaluate(-change).value;
        CHECK(std::abs(2 * heard.prior->evaluate(origin).gradient.dot(change) / rise - 1) < 1e-4);
        checked = origin.size();
        return Outcome{Status::Converged, "", problem.evaluate(problem.start())};
    };
    std::ignore = study.run({.intercept = intercept});
    CHECK(checked > 50);
}

TEST_CASE("the derivatives of the volume fractions and of the prior match finite differences, in 2D and 3D") {
    checkBandDerivatives(smallTank(plasticAndMetal, afterSmooth(R"("level-set")")));
    checkBandDerivatives(config("level-set-3d.json", {"model.order=1", "mesh.size=0.05", "mesh.edge_size=0.03",
                                                      "mesh.electrodes.count=8", "model.protocol=null"}));
}

TEST_CASE("with no start, the level set inserts both phases, and fits their values") {
    const std::vector<Object> objects = byValue(smallTank(plasticAndMetal, R"([{"algorithm": "level-set"}])"));
    REQUIRE(objects.size() == 2);
    CHECK((objects[0].centre - Eigen::Vector2d(-0.06, 0.03)).norm() < 0.005);
    CHECK((objects[1].centre - Eigen::Vector2d(0.06, -0.04)).norm() < 0.005);
    CHECK(std::abs(std::log(objects[0].value / 0.005)) < std::log(1.5));
    CHECK(std::abs(std::log(objects[1].value / 0.06)) < std::log(1.5));
}

TEST_CASE("two given values on one side of the background go to the right objects") {
    const std::vector<Object> objects = byValue(
        smallTank(plasticAndMetal, afterSmooth(R"({"type": "level-set", "values": [0.2, 0.04]})"),
                  {"truth.inclusions.0.material.conductivity=0.04", "truth.inclusions.1.material.conductivity=0.2"}));
    REQUIRE(objects.size() == 2);
    CHECK(objects[0].value == 0.04);
    CHECK(objects[1].value == 0.2);
    CHECK(objects[0].centre[0] < -0.05);
    CHECK(objects[1].centre[0] > 0.05);
}

TEST_CASE("two seeds within one bar merge") {
    const Pipeline study = smallTank(
        R"([{"shape": "box", "min": [-0.08, 0.02], "max": [0.08, 0.06], "material": {"conductivity": 0.005}}])",
        R"([{"name": "seeds", "algorithm": "one-step"},
                      {"algorithm": {"type": "level-set", "values": [0.005], "moves": 0}, "start": "seeds"}])");
    const auto intercept = [](const std::string& name, const Algorithm& algorithm, const Problem& problem,
                              Monitor& monitor) {
        if (name != "seeds") return algorithm.run(problem, monitor);
        const Matrix& points = problem.unknowns().blocks()[0].field->points;
        const Eigen::ArrayXd distances = (points.cwiseAbs().colwise() - Eigen::Vector2d(0.05, 0.04)).colwise().norm();
        const Vector seeds = (distances < 0.025 && points.row(1).transpose().array() > 0).cast<double>();
        return Outcome{Status::Converged, "", problem.evaluate(problem.start() - seeds)};
    };
    const std::vector<Object> objects = study.run({.intercept = intercept}).methods.back().objects;
    REQUIRE(objects.size() == 1);
    CHECK(std::abs(objects[0].size / (0.16 * 0.04) - 1) < 0.15);
}

TEST_CASE("noise, and a drift of the background, give the level set an empty image") {
    for (const char* seed : {"data.seed=1", "data.seed=2"}) {
        const MethodResult method =
            smallTank("[]", afterSmooth(R"("level-set")"), {seed, "truth.values.conductivity=0.0204"})
                .run()
                .methods.back();
        CHECK(method.status == Status::Converged);
        CHECK(method.objects.empty());
        CHECK(std::ranges::count(method.labels, Label::Background) == std::ssize(method.labels));
        CHECK(std::abs(numberIn(method.details, "background") / 0.0204 - 1) < 0.003);
    }
}

TEST_CASE("the level set fits nuisances beside the shapes") {
    const Pipeline study =
        smallTank(plasticAndMetal, afterSmooth(R"("level-set")"),
                  {"model.protocol.driven_electrodes=true", "model.contact_impedance=0.1",
                   "truth.values.contact_impedance=0.15", R"(methods.1.estimate=["conductivity", "contact_impedance"])",
                   R"(methods.0.estimate=["conductivity", "contact_impedance"])"});
    const MethodResult method = study.run().methods.back();
    CHECK(method.objects.size() == 2);
    CHECK(std::abs(valuesOf(method.state, "contact_impedance").mean() / 0.15 - 1) < 0.1);
}

TEST_CASE("the level set names what it cannot use") {
    const std::string methods = R"([{"algorithm": "one-step", "bounds": {"conductivity": [0, 1]}}])";
    inspect(smallTank("[]", methods), [](const Algorithm&, const Problem& problem, Monitor&) {
        const auto error = [&](const std::string& options) {
            return refusal(R"({"type": "level-set", )" + options + "}", problem);
        };
        CHECK_CONTAINS(error(R"("values": [0.02])"), "values[0]: is the background's value");
        CHECK_CONTAINS(error(R"("values": [0])"), "For an insulator, give a small value");
        CHECK_CONTAINS(error(R"("values": [5])"), "is bounded by 0 and 1");
        CHECK_CONTAINS(error(R"("fit_values": false)"), "is required, unless they are fitted");
        CHECK_CONTAINS(error(R"("columns": true)"), "is for a 3D image");
    });
    const Pipeline coarse = smallTank("[]", R"([{"algorithm": "level-set", "parametrization": "coarse"}])");
    CHECK_CONTAINS(inputError([&] { std::ignore = coarse.check(); }), "Remove the method's \"parametrization\"");
}

TEST_CASE("a threshold lists its objects, on the cells or on a coarser grid") {
    const Settings onGrid{
        R"(methods.2={"name": "grid", "algorithm": "threshold", "start": "smooth", "parametrization": "coarse"})"};
    const Results results = smallTank(plasticAndMetal, afterSmooth(R"("threshold")"), onGrid).run();
    for (const int method : {1, 2}) {
        std::vector<Object> objects = results.methods.at(method).objects;
        std::ranges::sort(objects, {}, &Object::value);
        REQUIRE(objects.size() == 2);
        CHECK(objects[0].label == Label::Lower);
        CHECK(objects[0].value < 0.015);
        CHECK((objects[1].centre - Eigen::Vector2d(0.06, -0.04)).norm() < 0.01);
    }
}

} // namespace
} // namespace lenz::test
