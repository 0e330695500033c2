#include "files.hpp"

#include <lenz/text.hpp>

namespace lenz::test {
namespace {

std::string replaced(std::string text, const std::string& from, const std::string& to) {
    return text.replace(text.find(from), from.size(), to);
}

TEST_CASE("a folder of Sciospec frames is read in the order of their numbers, with their times") {
    const Scratch scratch;
    const std::string frame = readBytes(sample("sciospec/frame_00001.eit"));
    scratch.write("run_10.eit",
                  replaced(replaced(frame, "01.05. 10:00:00.250", "01.06. 10:00:01.000"), "0.005", "0.01"));
    scratch.write("run_9.eit", frame);
    scratch.write("run.setUp", "settings");
    const Dataset data = readFile(scratch / "");
    CHECK(data.channels.size() == 16); // The fifth channel is not used.
    CHECK(data.times == Eigen::Vector2d(0, 86400.75));
    CHECK(valueOf(data, {2, 3, 4, 1}).imag() == doctest::Approx(-0.0003 / 0.005));
    CHECK(relativeError(data.values.col(0), 2 * data.values.col(1)) < 1e-15);

    scratch.write("run_11.eit", frame.substr(0, frame.rfind("4 1")));
    CHECK_CONTAINS(inputError([&] { readFile(scratch / ""); }), "run_11.eit: its drives or its electrodes differ");
    CHECK_CONTAINS(contentError(frame.substr(0, frame.size() - 20)), "line 26: ");
    CHECK_CONTAINS(contentError(replaced(frame, "1\n1\n1\n1\nMeas", "1\n2\n1\n1\nMeas")), "only the measuring mode 1");
}

TEST_CASE("of a Sciospec sweep, one frequency is chosen") {
    CHECK_CONTAINS(inputError([] { readFile(sample("sciospec/sweep.eit")); }), "frequencies 100, 1000, 1e+04 Hz");
    const Dataset data = readFile(sample("sciospec/sweep.eit"), R"({"type": "sciospec", "frequency": 1000})");
    CHECK(data.values(0).imag() == doctest::Approx(0.0002 / 0.005));
}

TEST_CASE("a recording keeps its whole frames, and loses the channels that were skipped") {
    const Scratch scratch;
    std::string frame = readBytes(sample("goe-mf/pail.get"));
    frame.replace(38 * sizeof(float), sizeof(float), sizeof(float), '\0');
    const Dataset data = readFile(scratch.write("cut.get", frame + frame + frame.substr(0, 100)));
    CHECK_CONTAINS(warnings(), "it ends inside frame 3");
    CHECK(data.values.cols() == 2);
    CHECK(data.channels.size() == 207);
    CHECK(std::isnan(valueOf(data, {3, 4, 1, 2}).real()));
    CHECK_CONTAINS(inputError([&] { readFile(scratch.write("short.RAW", frame.substr(0, 400))); }), "a frame has 416");
}

TEST_CASE("a Manchester table must have the rows that it announces") {
    const std::string table = readBytes(sample("manchester/water.txt"));
    CHECK(readContent(table).omissions.at(0).reason == "it is past the stated length");
    CHECK_CONTAINS(contentError(table + "1 1 1\n"), "more rows follow than the 18");
    CHECK_CONTAINS(contentError(table.substr(0, table.size() / 2)), "18 rows");
    CHECK_CONTAINS(contentError(replaced(table, "Adjacent", "Opposite")), "must be Adjacent");
}

TEST_CASE("an ACT3 file that is cut short, or is the quadrature, is refused") {
    const Scratch scratch;
    const auto error = [&](const char* name) {
        return inputError(
            [&] { std::ignore = config("chest.json", {"data.file=" + scratch.write(name, "0.2\n1\n2\n")}).check(); });
    };
    CHECK_CONTAINS(error("ACT1r.txt"), "it has 3 rows of 1, but must have a current above 0 and then 992 voltages");
    CHECK_CONTAINS(error("ACT1q.txt"), "Give the file that ends in r.txt");
}

} // namespace
} // namespace lenz::test
