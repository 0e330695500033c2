#include "support/harness.hpp"

#include <lenz/jacobian.hpp>
#include <lenz/log.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <numbers>

namespace lenz::test {
namespace {

Matrix transferOf(const Settings& settings) {
    const auto [model, currents] = config("crucible.json", settings).forwardModel();
    return dynamic_cast<const Differentiable&>(*model).derivative(model->solve(currents))->dense();
}

/// The spheroid of the ready pipeline as a table, from an angle off its bottom pole to its apex.
std::string spheroidTable(double fromDegrees, int steps) {
    std::string table = "r (mm),z (mm)\n";
    for (int i = 0; i <= steps; ++i) {
        const double angle = std::lerp(fromDegrees, 180.0, 1.0 * i / steps) * std::numbers::pi / 180;
        table += fmt::format("{},{}\n", 25 * std::sin(angle), -50 * std::cos(angle));
    }
    return table;
}

TEST_CASE("the field and force of loops on a sphere and a spheroid are those of images and harmonics") {
    const Json references = reference("crucible.json");
    for (const Json& body : references["loops"]) {
        const double axial = body["axial"];
        for (const double mirror : {1.0, -1.0}) {
            // Only the upper half has channels, so the lower half is reached by turning the coils upside down.
            Json coils = body["coils"];
            for (Json& coil : coils) coil["z"] = mirror * coil["z"].get<double>();
            const Results results =
                config("crucible.json",
                       {"model.surface.radial=" + body["radial"].dump(), "model.surface.axial=" + body["axial"].dump(),
                        "model.coils=" + coils.dump(), "model.points=20000", "truth.values.currents=1"})
                    .simulate();
            CHECK(mirror * numberIn(truthOf(results).derived, "force_on_body") ==
                  within(body["force"].get<double>(), 1e-8));
            const ComplexVector wanted = complexList(body["field"]);
            for (Index i = 0; i < wanted.size(); ++i) {
                const double z = -mirror * axial * std::cos(body["angles"][i].get<double>() * std::numbers::pi / 180);
                if (z < 0.01 * axial) continue;
                const double place = z / axial * 20000 - 0.5;
                const auto below = static_cast<Index>(place);
                const double found = std::lerp(results.data.values(below).real(), results.data.values(below + 1).real(),
                                               place - static_cast<double>(below));
                CHECK(std::abs(found - wanted[i].real()) < 1e-5 * wanted.cwiseAbs().maxCoeff());
            }
        }
    }
}

TEST_CASE("in the uniform field of a distant coil, a spheroid has the field B t_z / (1 − N)") {
    // The demagnetizing factors of spheroids twice and 0.4 times as long as they are wide.
    for (const auto& [axial, factor] :
         {std::pair(0.05, 0.17356399753396431), {0.025, 1.0 / 3}, {0.01, 0.5881535179090193}}) {
        const Vector field = transferOf({fmt::format("model.surface.axial={}", axial), "model.surface_tension=0",
                                         R"(model.coils=[{"r": 1000, "z": 0}])"});
        const Eigen::ArrayXd sine = Eigen::ArrayXd::LinSpaced(80, 0.5, 79.5) / 80;
        const Eigen::ArrayXd rise = axial * (1 - sine.square()).sqrt();
        const Vector wanted =
            2e-10 * std::numbers::pi / (1 - factor) * rise / (rise.square() + (0.025 * sine).square()).sqrt();
        CHECK(relativeError(field, wanted) < 1e-7);
    }
}

TEST_CASE("the transfer matrix and the designed currents are the reference ones") {
    const Json wanted = reference("crucible.json");
    const Matrix transfer = transferOf({});
    for (Index i = 0; i < 10; ++i)
        CHECK(relativeError(transfer.row(8 * i).transpose(), complexList(wanted["transfer"][i])) < 1e-7);
    const auto check = [&](const MethodResult& method, const char* name) {
        CHECK(relativeError(method.state.parameters, complexList(wanted["design"][name]["currents"])) < 1e-4);
        CHECK(numberIn(method.state.derived, "field_residual") ==
              within(wanted["design"][name]["residual"].get<double>(), 1e-4));
    };
    check(config("crucible.json").run().methods[0], "with_tension");
    const Results simple =
        config("crucible.json", {"model.surface_tension=0", "methods.0.algorithm=gauss-newton"}).run();
    check(simple.methods[0], "simple");
    check(simple.methods[1], "simple_bounded_0");
}

TEST_CASE("under a Tikhonov penalty the currents are small, and the misfit's gradient balances the penalty's") {
    const Results results = config("crucible.json", {"methods.1.bounds=null",
                                                     R"(methods.1.regularizer={"type": "tikhonov", "weight": 10})"})
                                .run();
    const MethodResult& method = results.methods[1];
    const Vector& currents = method.state.parameters;
    const double scale = method.state.layout.blocks()[0].scale;
    const Vector pull =
        transferOf({}).transpose() * (method.fit.measured - method.fit.predicted) / std::pow(method.fit.errors[0], 2);
    CHECK(relativeError(pull, 10 * currents / (15 * scale * scale)) < 1e-3);
    CHECK(currents.maxCoeff() < results.methods[0].state.parameters.maxCoeff() / 2);
}

TEST_CASE("a table of a spheroid's points acts as the spheroid, whole or on its charge") {
    const Scratch scratch;
    const Matrix wanted = transferOf({});
    const auto profile = [&](const std::string& table) {
        return R"(model.surface={"shape": "profile", "file": ")" + scratch.write("p.csv", table) + "\"}";
    };
    CHECK(relativeError(transferOf({profile(spheroidTable(0, 120))}), wanted) < 1e-4);
    const Settings half{profile(spheroidTable(90, 60)), R"(model.surface.charge={"shape": "spheroid", "axial": 0.05})"};
    CHECK(relativeError(transferOf(half), wanted) < 1e-4);
    CHECK(relativeError(config("crucible.json", half).run().data.values, config("crucible.json").run().data.values) <
          2e-3);
}

TEST_CASE("coils in series add up, and a section is the mean of its filaments") {
    const Matrix single =
        transferOf({R"(model.coils=[{"r": 0.03, "z": 0.01}, {"r": 0.04, "z": 0.03}, {"r": 0.03, "z": 0.05}])"});
    const Matrix wired =
        transferOf({R"(model.coils=[{"r": 0.03, "z": 0.01, "group": 2}, {"r": 0.04, "z": 0.03, "group": 1},
                                                     {"r": 0.03, "z": 0.05, "group": 2, "turns": -3}])"});
    CHECK(relativeError(wired, single * Matrix{{0, 1}, {1, 0}, {0, -3}}) < 1e-12);
    const Matrix slices =
        transferOf({R"(model.coils={"count": 100, "r": 0.032, "width": 0.004, "z": [0.01505, 0.02495]})"});
    CHECK(relativeError(transferOf({R"(model.coils=[{"r": 0.032, "z": 0.02, "width": 0.004, "height": 0.01}])"}),
                        slices.rowwise().mean()) < 1e-4);
}

TEST_CASE("a design that cannot be is refused with the cause, and a thick skin is warned of") {
    const Scratch scratch;
    const auto error = [](const Settings& settings) {
        return inputError([&] { std::ignore = config("crucible.json", settings).check(); });
    };
    const auto profile = [&](const std::string& table) {
        return error({R"(model.surface={"shape": "profile", "file": ")" + scratch.write("p.csv", table) + "\"}"});
    };
    CHECK_CONTAINS(error({"model.coils.r=0.02"}), "is inside the melt or its charge");
    CHECK_CONTAINS(error({"model.coils.width=0.012"}), "is inside the melt or its charge, or touches it");
    CHECK_CONTAINS(error({"model.surface.axial=0.004"}), "needs a negative magnetic pressure");
    CHECK_CONTAINS(error({R"(model.coils=[{"r": 0.04, "z": 0, "group": 2}])"}), "no coil is in group 1");
    CHECK_CONTAINS(profile("r,z\n0.02,0\n0.01,0.02\n0.02,0.02\n0.01,0.01\n0,0.03\n"),
                   "p.csv: the profile crosses itself, at lines 2 and 4");
    CHECK_CONTAINS(profile("r,z\n0.02,0\n0.019,0.01\n0.015,0.02\n0.01,0.025\n0.005,0.03\n"),
                   "line 6: the profile's top must lie on the axis");
    std::ignore = takeWarnings();
    CHECK(config("crucible.json").simulate().warnings.empty());
    CHECK_CONTAINS(config("crucible.json", {"model.frequency=1000"}).simulate().warnings.at(0),
                   "the skin depth, 7.96 mm");
}

} // namespace
} // namespace lenz::test
