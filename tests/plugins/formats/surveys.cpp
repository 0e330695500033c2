#include "files.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/survey.hpp>
#include <lenz/text.hpp>

#include <numbers>

namespace lenz::test {
namespace {

/// The resistance of level ground of 100 Ω·m, between electrodes at these x. NaN is at infinity.
double uniformGround(double a, double b, double m, double n) {
    const auto potential = [](double from, double to) { return std::isnan(from - to) ? 0 : 1 / std::abs(from - to); };
    return 50 / std::numbers::pi * (potential(a, m) - potential(a, n) - potential(b, m) + potential(b, n));
}

/// The largest relative error of a level line's values against that ground.
double errorOnLine(const Dataset& data) {
    const Matrix& positions = data.channels.tables.at("positions");
    REQUIRE(data.values.size() > 0);
    REQUIRE(data.values.allFinite());
    double worst = 0;
    for (Index i = 0; i < data.channels.size(); ++i) {
        const auto x = [&](int j) {
            const long number = std::lround(data.channels.labels(i, j));
            return number == 0 ? std::numeric_limits<double>::quiet_NaN() : positions(number - 1, 0);
        };
        worst = std::max(worst, std::abs(data.values(i).real() / uniformGround(x(0), x(1), x(2), x(3)) - 1));
    }
    return worst;
}

std::string res2dinvText(int array, int location, const std::string& rows, const std::string& ending = "0\n0\n") {
    return fmt::format("7\n1\n{}\n{}\n{}\n0\n{}{}", array, std::ranges::count(rows, '\n'), location, rows, ending);
}

/// The x of a, b, m and n in the first row; −1 at infinity.
Eigen::Vector4d firstPlaces(const Dataset& data) {
    return data.channels.labels.row(0).transpose().unaryExpr([&](double number) {
        return number == 0 ? -1 : data.channels.tables.at("positions")(std::lround(number) - 1, 0);
    });
}

TEST_CASE("each instrument's file of uniform ground gives that ground's resistances") {
    for (const std::string name : {"syscal/old.csv", "syscal/new.csv", "sting/line.stg", "res2dinv/poles.dat"}) {
        CAPTURE(name);
        CHECK(errorOnLine(readFile(sample(name))) < 1e-5);
    }
    CHECK(errorOnLine(readFile(sample("abmn/log.csv"), R"({"type": "abmn", "spacing": 2})")) < 1e-5);
    CHECK(errorOnLine(readFile(sample("protocol/protocol.dat"), R"({"type": "protocol", "spacing": 2})")) < 1e-5);
    CHECK(errorOnLine(readContent("A;B;M;N;Rhoa\n1;4;2;3;100\n", R"({"type": "abmn", "spacing": 0.5})")) < 1e-14);
    CHECK_CONTAINS(contentError("A;B;M;N;Rhoa\n1;4;2;3;100\n"), "need the electrodes' places");

    std::string feet = readBytes(sample("sting/line.stg"));
    feet.replace(feet.find("Unit: meter"), 11, "Unit: feet");
    CHECK(readContent(feet).channels.tables.at("positions")(1, 0) == 2 * 0.3048);
}

TEST_CASE("Res2DInv's standard arrays put their electrodes from the left, or about the middle") {
    const std::vector<std::tuple<int, std::string, Eigen::Vector4d>> arrays{
        {1, "2", {10, 16, 12, 14}},    {2, "2", {10, -1, 12, -1}},  {3, "2 3", {12, 10, 18, 20}},
        {4, "2", {12, 10, 14, 16}},    {5, "2", {10, 14, 12, 16}},  {6, "2 3", {10, -1, 16, 18}},
        {6, "2 -3", {18, -1, 12, 10}}, {7, "2 3", {10, 24, 16, 18}}};
    for (const auto& [array, sizes, places] : arrays) {
        for (const int location : {0, 1}) {
            const double x = location == 0 ? 10 : (10 + places.maxCoeff()) / 2;
            const Dataset data = readContent(res2dinvText(array, location, fmt::format("{} {} 100\n", x, sizes)));
            CHECK(firstPlaces(data) == places);
            CHECK(errorOnLine(data) < 1e-12);
        }
    }
    const Dataset rounded = readContent(res2dinvText(3, 0, "0 3 1.333 100\n4 3 1 100\n"));
    CHECK(rounded.channels.tables.at("positions").rows() == 6); // At 0, 3, 4, 7, 10 and 13.
    CHECK_CONTAINS(contentError(res2dinvText(8, 0, "0 1 100\n")), "line 3: the array 8 is not read");
    CHECK_CONTAINS(contentError("Title\n1\n1\n2\n0\n0\n0 1 100\n0\n0\n"), "line 8: row 2 of the 2 that it announces");
}

TEST_CASE("Res2DInv's distances run along the ground, which its topography may give either way") {
    // The ground rises by 3 m over its first 5, and the Wenner array has a spacing of 2.5 m.
    const Matrix wanted{{0, 10}, {2, 11.5}, {4, 13}, {6.5, 13}};
    for (const std::string topography :
         {"1\n2\n0 10\n4 13\n1\n", "Topography in separate list\n2\n2\n0,10.0\n5.0,13.0\n1\n"}) {
        const Dataset data = readContent(res2dinvText(1, 0, "0 2.5 100.0\n", topography));
        CHECK(data.channels.tables.at("positions").isApprox(wanted));
        CHECK(data.values(0).real() == doctest::Approx(uniformGround(0, 7.5, 2.5, 5)));
    }
    const Dataset general = readContent("\n1\n11\n0\nType\n1\n1\n2\n0\n4 0 10 7.5 13 2.5 11.5 5 13 6.4\n");
    CHECK(general.channels.tables.at("positions").isApprox(wanted));
    CHECK(readFile(sample("res2dinv/general.dat")).errors(1).real() == doctest::Approx(0.1));
    CHECK_CONTAINS(contentError(res2dinvText(1, 0, "0 1 100\n", "2\n2\n0 0\n1 5\n1\n")), "which is more");
}

TEST_CASE("a file of positions goes by its labels, or else by its order along the line") {
    const Scratch scratch;
    const auto placed = [&](const std::string& survey, const std::string& format, const std::string& positions) {
        return readContent(survey, fmt::format(R"({{"type": "{}", "positions": "{}"}})", format,
                                               scratch.write("positions.txt", positions)));
    };
    const std::string listing = "a,b,m,n,r\n11,14,12,13,5\n";
    for (const std::string positions : {"13 4 0 7\n11 0 0 5\n12 2 0 6\n14 6 0 8\n",
                                        "Elevation (cm);Electrode;X\n800;14;6\n700;13;4\n600;12;2\n500;11;0\n"}) {
        const Dataset data = placed(listing, "abmn", positions);
        CHECK(data.channels.labels == Eigen::RowVector4d(1, 4, 2, 3));
        CHECK(data.channels.tables.at("positions") == Matrix{{0, 5}, {2, 6}, {4, 7}, {6, 8}});
    }
    // The instrument never used its fourth electrode, at 6 m.
    const Dataset gap = placed(readBytes(sample("syscal/new.csv")), "syscal", "0 9\n1.9 9\n3.8 8\n5.7 8\n7.6 7\n");
    CHECK(gap.channels.labels.row(1) == Eigen::RowVector4d(2, 0, 3, 5));

    const auto error = [&](auto... arguments) { return inputError([&] { placed(arguments...); }); };
    CHECK_CONTAINS(error(listing, "abmn", "0 0\n2 0\n"), "line 2, column a: electrode 11 is not among the 2 of");
    CHECK_CONTAINS(error(listing, "abmn", "1 0 0\n2 5 0\n"), "may be x, or the electrodes' numbers");
    CHECK_CONTAINS(error(readBytes(sample("syscal/old.csv")), "syscal", "0 0\n2 0\n"), "it has 2 positions, but");
}

TEST_CASE("protocol.dat counts electrodes through its strings, and a row without current is left out") {
    const Dataset strings = readContent("1\n1 1 2 2 2 1 1 2 1 0.5 -3.5 0.01 0.2\n");
    CHECK(strings.channels.labels == Eigen::RowVector4d(1, 3, 2, 4));
    CHECK(strings.errors(0).real() == doctest::Approx(0.01));
    CHECK_CONTAINS(contentError("1\n1 1 2 3 4 1\n2 2 3 4 5 1\n"), "line 3: more follows the 1 data");
    const Dataset dry = readContent("a,b,m,n,u,i\n1,2,3,4,1,2\n2,3,4,5,1,0\n");
    CHECK(dry.omissions.at(0).reason == "no current flowed");
    CHECK_CONTAINS(dry.omissions[0].place, "line 3");
}

TEST_CASE("a line whose electrodes count from 0 gets a warning, and one with an electrode at infinity none") {
    const auto warnings = [](const std::string& rows) {
        std::ignore = takeWarnings();
        std::ignore = readContent("6\n# x z\n0 0\n1 0\n2 0\n3 0\n4 0\n5 0\n3\n# a b m n r\n" + rows);
        return takeWarnings();
    };
    CHECK_CONTAINS(warnings("0 3 1 2 1\n1 4 2 3 1\n2 5 3 4 1\n").at(0), "its electrodes seem to count from 0");
    CHECK(warnings("1 0 2 3 1\n2 0 3 4 1\n3 0 4 5 1\n").empty());
}

} // namespace
} // namespace lenz::test
