#include "support/wayward.hpp"

#include <lenz/regularizer.hpp>
#include <lenz/sdk/testing.hpp>

#include <sstream>

namespace lenz::test {
namespace {

/// The lines of `lenz verify` that report a failure, with single spaces.
std::string failuresOf(const std::string& place, const std::string& fault) {
    const Finished verified = runWayward("verify", place, fault);
    std::istringstream output(verified.output);
    std::string lines;
    for (std::string line; std::getline(output, line);) {
        line.erase(std::ranges::unique(line, [](char a, char b) { return a == ' ' && b == ' '; }).begin(), line.end());
        if (line.starts_with(" FAILED ")) lines += line.substr(8) + '\n';
    }
    CHECK_MESSAGE(verified.status == (lines.empty() ? 0 : 1), verified.errors);
    return lines;
}

/// There must be one failure, with these parts.
void checkCaught(const std::string& place, const std::string& fault, const std::vector<std::string>& parts) {
    const std::string lines = failuresOf(place, fault);
    CHECK_MESSAGE(std::ranges::count(lines, '\n') == 1, lines);
    for (const std::string& part : parts) CHECK_CONTAINS(lines, part);
}

TEST_CASE("sound components pass, and an exact derivative shows the second order") {
    for (const char* place : {"model", "mesh", "data.format", "methods.0.regularizer", "methods.0.sensitivity",
                              "methods.0.parametrization", "methods.0.algorithm", "output.writers.0"}) {
        CHECK(failuresOf(place, "") == "");
    }
    CHECK_CONTAINS(runWayward("verify", "model", "").output, "order 2.00");
}

TEST_CASE("one entry of a derivative that is 1% off is found, with its row, its column and both values") {
    const std::string line = failuresOf("model", "slope");
    CHECK(line.starts_with("Taylor order, weights order 1.0"));
    const std::string where = "the derivative of the value at t = 2 by weights[3] is ";
    REQUIRE(line.find(where) != std::string::npos);
    const double claimed = std::stod(line.substr(line.find(where) + where.size()));
    CHECK(claimed / std::stod(line.substr(line.find("but ") + 4)) == within(1.01, 1e-5));
    CHECK(std::ranges::count(line, '\n') == 1);
}

TEST_CASE("each other fault of a model fails its own check, and no other") {
    checkCaught("model", "transpose", {"adjoint identity", "by weights[3]", "from Jᵀ·w"});
    checkCaught("model", "dense", {"dense against matrix-free", "the value at t = 2 by weights[3]"});
    checkCaught("model", "race", {"threads", "while other threads call it"});
    checkCaught("model", "reciprocity", {"reciprocity t = 0 and t = 1 differ"});
    checkCaught("model", "labels", {"two channels have t = 0"});
    checkCaught("model", "nan", {"NaN or infinity in channel 6"});
    checkCaught("model", "int", {"an exception of the type int"});
    checkCaught("model", "slopes-size", {"5 columns of the Jacobian instead of 6"});
    CHECK(failuresOf("model", "memory").starts_with("repeatability the value at t = 0 is"));
    CHECK_CONTAINS(failuresOf("model", "noise"), "the values are noisy or not smooth");
}

TEST_CASE("faults of the other kinds are found and placed") {
    checkCaught("methods.0.regularizer", "slope", {"gradient, weights", "the penalty by weights[3]"});
    checkCaught("methods.0.regularizer", "triangle", {"curvature it is not symmetric"});
    checkCaught("methods.0.regularizer", "indefinite", {"curvature it has an eigenvalue of -"});
    checkCaught("methods.0.sensitivity", "slope", {"Taylor order", "row 2 of the residual by weights[3]"});
    checkCaught("methods.0.parametrization", "slope", {"Taylor order", "off by 5.0e-01"});
    checkCaught("methods.0.algorithm", "stale", {"best iterate", "when evaluated again"});
    checkCaught("methods.0.algorithm", "deaf", {"although the monitor has cancelled it"});
    checkCaught("mesh", "flat", {"cell 0 is flat"});
    checkCaught("mesh", "boundary", {"face 0 of \"edge\" is no face of a cell"});
    checkCaught("mesh", "crime", {"it is the inversion's own"});
    checkCaught("data.format", "blind", {"recognition"});
    checkCaught("output.writers.0", "exception", {"beyond the end"});
}

TEST_CASE("a regularizer can be verified alone") {
    const Registry wayward({waywardLibrary()});
    const Block block{.name = "x", .start = Vector::Zero(5)};
    const auto checksWith = [&](const std::string& fault) {
        const Options choice = wayward.parse(R"({"type": "wayward", "fault": ")" + fault + "\"}",
                                             option::component("regularizer", "", Regularizer::kind));
        return verifyRegularizer(*wayward.create<Regularizer>(choice, {wayward, block}), block);
    };
    testing::expectPassed(checksWith(""));
    CHECK(failures(checksWith("slope")) == 1);
    CHECK(failures(checksWith("size")) == 1);
}

} // namespace
} // namespace lenz::test
