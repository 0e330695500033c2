#include "files.hpp"

#include <numbers>
#include <random>

namespace lenz::test {
namespace {

const std::string fourOnALine = "# A title\n4# electrodes\n#x\tz\n0\t0\n2 0\n4\t0\n6\t0\n";

TEST_CASE("resistance, voltage over current, and apparent resistivity give the same signed resistances") {
    // Wenner has k = 2πa, and dipole-dipole in this order −6πa.
    const Eigen::Vector2cd wanted(100 / (4 * std::numbers::pi), -100 / (12 * std::numbers::pi));
    for (const char* data : {"#a b m n R\n1 4 2 3 7.957747\n1 2 3 4 -2.652582e+000\n",
                             "# a b m n i/mA u/mV\n1 4 2 3 10 79.57747\n1 2 3 4 -20 53.05164\n",
                             "# c1 c2 p1 p2 rhoa r\n1 4 2 3 100 0\n1 2 3 4 100 0\n0\n",
                             "# a b m n rhoa k\n1 4 2 3 100 12.56637\n1 2 3 4 100 37.69911\n",
                             "# a;b;m;n;r (kOhm)\n1;4;2;3;0,007957747\n1;2;3;4;-0,002652582\n"}) {
        CAPTURE(data);
        std::string head = fourOnALine;
        if (std::string(data).find(';') != std::string::npos) head = "4;;\n#x;z\n0;0\n2;0\n4;0\n6;0\n";
        const Dataset survey = readContent(head + "2\n" + data);
        CHECK(relativeError(survey.values, wanted) < 1e-6);
        CHECK(survey.channels.labels.row(0) == Eigen::RowVector4d(1, 4, 2, 3));
        CHECK(survey.channels.tables.at("positions").row(3) == Eigen::RowVector2d(6, 0));
    }
}

TEST_CASE("apparent resistivity in a borehole counts the source's image") {
    const Dataset survey = readContent("2\n# x z\n0 -1\n0 -2\n1\n# a m rhoa\n1 2 12\n");
    CHECK(survey.values(0).real() == doctest::Approx(12 * (1 + 1 / 3.0) / (4 * std::numbers::pi)));
    CHECK(survey.channels.labels.row(0) == Eigen::RowVector4d(1, 0, 2, 0));
}

TEST_CASE("errors come from the file or from a model, and invalid rows are missing") {
    const std::string text =
        fourOnALine + "3\n# a b m n r err/% i valid\n1 4 2 3 -2 5 0.5 1\n1 2 3 4 1 1 0.01 1\n2 1 3 4 1 1 1 0\n";
    CHECK(readContent(text).errors(0).real() == doctest::Approx(0.1));
    CHECK(std::isnan(readContent(text).values(2).real()));
    const Dataset modelled = readContent(text, R"({"type": "ohm", "error": {"relative": 0.02, "voltage": 0.001}})");
    CHECK(modelled.errors(0).real() == doctest::Approx(0.042));
    CHECK(modelled.errors(1).real() == doctest::Approx(0.12));
}

TEST_CASE("reciprocal pairs give back the noise that was put on them, and a wild pair is left out") {
    std::mt19937 random(1); // NOLINT(bugprone-random-generator-seed): the test must repeat.
    std::normal_distribution<double> normal;
    std::string text = fourOnALine + "2002\n# a b m n r\n1 4 2 3 1\n2 3 1 4 2\n";
    for (int i = 0; i < 1000; ++i) {
        const double value = 0.05 * std::pow(1000, i / 999.0);
        const auto noisy = [&] { return value + (0.001 + 0.02 * value) * normal(random); };
        text += fmt::format("1 2 3 4 {}\n", noisy());
        text += fmt::format("4 3 1 2 {}\n", -noisy());
    }
    const Dataset survey = readContent(text, R"({"type": "ohm", "repeats": "keep", "reciprocals": {"reject": 0.5}})");
    CHECK(std::isnan(survey.values(1).real()));
    CHECK(survey.errors(2).real() / 0.002 == within(1, 0.1));
    CHECK(survey.errors(2001).real() / 1.001 == within(1, 0.1));
}

TEST_CASE("a repeated quadrupole counts by its mean, with a warning") {
    const Dataset survey = readContent(fourOnALine + "4\n# a b m n r\n1 4 2 3 1\n1 4 2 3 nan\n1 4 2 3 2\n2 1 3 4 7\n");
    REQUIRE(survey.lines == std::vector{10, 11, 13});
    CHECK(survey.values(0).real() == 1.5);
    CHECK(survey.values(2).real() == 7);
    CHECK_CONTAINS(takeWarnings().back(), "1 quadrupoles are repeated");
}

TEST_CASE("the coordinates x and y are a map, a section or an outline, and topography follows the electrodes") {
    const auto positions = [](const std::string& electrodes, const std::string& topography = "") {
        return readContent(electrodes + "1\n# a b m n\n1 2 3 4\n" + topography).channels.tables.at("positions");
    };
    CHECK(positions("4\n# x y\n0 0\n1 0\n0 1\n1 1\n").cols() == 3);
    CHECK(positions("4\n# x y\n0 5\n1 6\n2 6\n3 7\n").row(3) == Eigen::RowVector2d(3, 7));
    CHECK(positions("6\n# x y\n2 0\n1 2\n-1 2\n-2 0\n-1 -2\n1 -2\n").cols() == 2);
    const Matrix withTopography = positions(fourOnALine, "2\n# x z\n0 0\n20 3\n");
    REQUIRE(withTopography.rows() == 5);
    CHECK(withTopography.row(4) == Eigen::RowVector2d(20, 3));
}

TEST_CASE("a damaged survey is refused at its line") {
    CHECK_CONTAINS(contentError(fourOnALine + "2\n# a b m n r\n1 4 2 3 1\n"),
                   "line 8: it announces 2 data, but only 1 follow");
    CHECK_CONTAINS(contentError(fourOnALine + "1\n# a b m n r\n1 4 2 3 1\n1 2 3 4 1\n"),
                   "Is the count above too small?");
    CHECK_CONTAINS(contentError(fourOnALine + "1\n# a b m n r\n1 5 2 3 1\n"),
                   "line 10, column b: electrode 5, but the file has");
    CHECK_CONTAINS(contentError(fourOnALine + "1\n# a b m n r\n1 4 2 3 x\n"), "column r: \"x\" is not a number");
    CHECK_CONTAINS(contentError(fourOnALine + "1\n# a b m n k r\n1 4 2 3 1\n"), "5 cells, but the header names");
    CHECK_CONTAINS(contentError(fourOnALine + "1\n# a b m n r/mV\n1 4 2 3 1\n"), "its unit is \"mV\"");
    CHECK_CONTAINS(contentError(fourOnALine + "1\n# a b m n rhoa\n1 3 2 0 1\n"), "this quadrupole is singular");
    CHECK_CONTAINS(contentError(fourOnALine), "it ends before the number of data");
    CHECK_CONTAINS(contentError(fourOnALine + "1\n# a b m n r\n1 4 2 3 1\n", R"({"type": "ohm", "reciprocals": {}})"),
                   "need at least 10 pairs");
}

} // namespace
} // namespace lenz::test
