#include "support/harness.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/table.hpp>

#include <numbers>
#include <sstream>

namespace lenz::test {
namespace {

constexpr double turn = 2 * std::numbers::pi;
const std::string unitArea = R"({"type": "loops", "area": 1})";

Dataset readLoopFile(const std::string& file, const std::string& format) {
    return registry()
        .create<Reader>(registry().parse(format, option::component("format", "", Reader::kind)))
        ->read(file);
}

Dataset readLoops(const std::string& content, const std::string& format = unitArea) {
    const Scratch scratch;
    return readLoopFile(scratch.write("loops.csv", content), format);
}

/// `row(phase)` at `count` phases, evenly spread over so many periods.
std::string sampled(int count, double periods, const std::function<std::vector<double>(double)>& row) {
    std::ostringstream text;
    text.precision(15);
    for (int i = 0; i < count; ++i) {
        for (const double value : row(0.7 + turn * periods * i / count)) text << value << ',';
        text << '\n';
    }
    return text.str();
}

/// H has a third harmonic. B lags by 0.4 rad, and has an offset and a drift. The frequency is 60 Hz.
std::vector<double> lossyRow(double phase) {
    return {phase / turn / 60, 500 * std::cos(phase) + 40 * std::sin(3 * phase),
            0.1 * std::cos(phase - 0.4) + 0.02 + 1e-3 * phase};
}
const Complex lossyRatio = std::polar(0.1 / 500, -0.4);

TEST_CASE("a loop gives its frequency and its complex permeability, from any part of any number of periods") {
    for (const double periods : {1.0, 1.3, 2.5, 11.8}) {
        CAPTURE(periods);
        const Dataset data = readLoops("time,H,B\n" + sampled(400, periods, lossyRow));
        REQUIRE(data.values.size() == 1);
        CHECK(data.channels.labels(0, 0) == 60);
        CHECK(std::abs(data.values(0) / lossyRatio - 1.0) < 1e-6);
    }
}

TEST_CASE("a loop ends where the time starts again") {
    const Dataset data = readLoops("time,H,B\n" + sampled(20, 1, lossyRow) + sampled(50, 2, lossyRow));
    CHECK(data.lines == std::vector{2, 22});
    CHECK(relativeError(data.values, ComplexVector::Constant(2, lossyRatio)) < 1e-6);
}

TEST_CASE("current and voltage give the flux of a coil's inductance") {
    // 200 turns on 0.3 m and 50 turns around 2e-9 Wb for each A/m.
    const double inductance = 200 / 0.3 * 50 * 2e-9;
    const std::string rows = sampled(64, 1, [&](double phase) {
        return std::vector{1024.0, 1e3 * phase / turn / 1024, std::cos(phase),
                           -turn * 1024 * inductance * std::sin(phase)};
    });
    const Dataset data = readLoops("frequency,time (ms),current,voltage\n" + rows,
                                   R"({"type": "loops", "drive_turns": 200, "length": 0.3, "sense_turns": 50})");
    CHECK(data.channels.labels(0, 0) == 1024);
    CHECK(std::abs(data.values(0) / 2e-9 - 1.0) < 1e-10);
}

TEST_CASE("a loop without times is quasi-static, however unevenly it is sampled") {
    const Dataset data = readLoops("H,B\n" + sampled(1000, 1, [](double even) {
                                       const double phase = even + 0.3 * std::sin(2 * even);
                                       return std::vector{500 * std::cos(phase), 0.1 * std::cos(phase - 0.4)};
                                   }));
    CHECK(data.channels.labels(0, 0) == 0);
    CHECK(std::abs(data.values(0) / lossyRatio - 1.0) < 1e-4);
}

TEST_CASE("the ellipse of a measured, saturated loop has the loop's loss" *
          doctest::skip(!exists(sharedPath("data/steel_no20")))) {
    for (const char* name : {"dc_loop_1.csv", "dc_loop_2.csv", "dc_loop_3.csv"}) {
        const std::string file = sharedPath("data/steel_no20") / name;
        const TextTable table(file);
        const Vector field = table.numbers(0);
        const Vector density = table.numbers(1) + 2e-7 * turn * field;
        double area = 0;
        for (Index i = 0; i < field.size(); ++i) {
            const Index next = (i + 1) % field.size();
            area += (field[i] * density[next] - field[next] * density[i]) / 2;
        }
        std::ignore = takeWarnings();
        const Complex permeability = readLoopFile(file, unitArea).values(0);
        const double peak = (density.maxCoeff() - density.minCoeff()) / 2;
        const double loss = turn / 2 * peak * peak * (1.0 / permeability).imag();
        MESSAGE(std::string(name), ": relative permeability ", permeability / (2e-7 * turn), ", loss ", loss, " of ",
                area, " J/m³");
        CHECK(std::abs(loss / area - 1) < 0.005);
        CHECK_CONTAINS(takeWarnings().at(0), "saturated");
    }
}

TEST_CASE("a loop that gives no ellipse is refused with the cause") {
    const auto refusal = [](const std::string& content, const std::string& format = unitArea) {
        return inputError([&] { readLoops(content, format); });
    };
    const auto at = [](double frequency) {
        return
            [=](double phase) { return std::vector{frequency, phase / turn / 60, std::cos(phase), std::sin(phase)}; };
    };
    const auto circle = [](double phase) { return std::vector{std::cos(phase), std::cos(phase - 1)}; };
    const auto flat = [](double phase) { return std::vector{std::cos(phase), 1.0}; };
    const std::string good = "time,H,B\n" + sampled(20, 1, lossyRow);
    CHECK_CONTAINS(refusal(good + sampled(5, 1, lossyRow)), "line 22: the loop that begins here has too few points: 5");
    CHECK_CONTAINS(refusal("f,t,H,B\n" + sampled(40, 4, at(60))), "too few points: 10 in a period of 60 Hz");
    CHECK_CONTAINS(refusal("f,t,H,B\n" + sampled(40, 0.5, at(60))), "covers 0.5 of a period");
    CHECK_CONTAINS(refusal("t,H,B\n" + sampled(40, 0.5, lossyRow)), "of a period");
    CHECK_CONTAINS(refusal("f,t,H,B\n" + sampled(400, 6, at(50))), "does not oscillate at 50 Hz");
    CHECK_CONTAINS(refusal("H,B\n" + sampled(80, 2, circle)), "is not one closed cycle");
    CHECK_CONTAINS(refusal("H,B\n" + sampled(80, 0.5, circle)), "is not one closed cycle");
    CHECK_CONTAINS(refusal("H,B\n" + sampled(80, 1, flat)), "never changes");
    CHECK_CONTAINS(refusal("H,B_mT\n" + sampled(80, 1, circle)), "loops need the column \"B\"");
    CHECK_CONTAINS(refusal(good, R"("loops")"), R"({"type": "loops", "area": ...})");
}

TEST_CASE("loops are told from other tables by their header") {
    const Scratch scratch;
    const auto reader = registry().createNamed<Reader>("loops");
    CHECK(reader->recognizes(scratch.write("a.csv", "Sample 4\nt (s);H (A/m);B (mT)\n0;1;2\n")));
    CHECK_FALSE(reader->recognizes(scratch.write("b.csv", "# from B-H loops\nfrequency,re,im\n0,1,2\n")));
    CHECK_FALSE(reader->recognizes(scratch.write("c.csv", "a,b,m,n\n1,2,3,4\n")));
}

} // namespace
} // namespace lenz::test
