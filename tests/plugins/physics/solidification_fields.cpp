// The plugin exports none of its parts, so this test of the fields inside compiles them itself.
#include "../../../plugins/physics/solidification/front.cpp"
#include "../../../plugins/physics/solidification/green.cpp"
#include "../../../plugins/physics/solidification/rig.cpp"
#include "../../../plugins/physics/solidification/scattering.cpp"

#include "support/harness.hpp"

#include <lenz/text.hpp>

#include <nlohmann/json.hpp>

namespace lenz::solidification {
namespace {

Rig referenceRig() {
    return Rig(test::registry().parse(readText(test::sourcePath("configs/rigs/freezing-pipe.json")),
                                      option::object("rig", "", Rig::options())),
               nullptr);
}

TEST_CASE("the layered Green's functions equal those from the unscaled interface equations") {
    const Json wanted = test::reference("solidification.json")["green"];
    const auto at = [&](const char* name) { return Complex(wanted[name][0], wanted[name][1]); };
    const LayeredPipe pipe(referenceRig(), 80);
    const ComplexVector atP = pipe.modes(at("p"), 1).row(0);
    const ComplexVector atQ = pipe.modes(at("q"), 1).row(0);
    const Complex x = pipe.solidWavenumber() * std::abs(at("p") - at("q"));
    const Complex inSolid =
        scaledBessel(x).k0 * std::exp(-x) / (2 * pi) + (atP.array() * pipe.reflection().array() * atQ.array()).sum();
    CHECK(std::abs(inSolid / at("G11_p_q") - 1.0) < 1e-9);
    CHECK(std::abs(atP.cwiseProduct(pipe.transmission(at("u"))).sum() / at("G13_p_u") - 1.0) < 1e-9);
    CHECK(std::abs(pipe.inAir(at("v"), at("u")) / at("G33_v_u") - 1.0) < 1e-9);
}

TEST_CASE("the field on the front has its physical sign and size") {
    const Rig rig = referenceRig();
    const Front front(Vector{{0.032, 0.003, -0.0025, 0.002, 0.0008, -0.002, 0.0015, -0.001, 0.0006}});
    const ComplexVector field = scatter(rig, LayeredPipe(rig, 80), front, 64).sourceFields.col(0);
    CHECK(test::relativeError(field(Eigen::seqN(0, 16, 4)),
                              test::complexList(test::reference("solidification.json")["front_field"])) < 1e-7);
}

} // namespace
} // namespace lenz::solidification
