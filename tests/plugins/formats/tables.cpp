#include "files.hpp"

#include <lenz/text.hpp>

namespace lenz::test {
namespace {

TEST_CASE("frames without values give their channels once") {
    const Dataset data = readContent("frame,k\n1,1\n1,2\n2,1\n2,2\n");
    CHECK(data.channels.labels == Eigen::Vector2d(1, 2));
    CHECK(data.values.size() == 0);
}

TEST_CASE("a table reads the same however it was saved") {
    const Scratch scratch;
    const std::string clean = "a,b,value,error\n1,2,-1.5,0.25\n2,3,2e-3,0.5\n";
    for (const std::string& text :
         {clean, "\xEF\xBB\xBF" + clean, utf16(clean),
          std::string("A,B,VALUE,ERROR\n-,-,MV,[V]\n1,2,-1500,0.25\n2,3,2,0.5\n"),
          std::string("A;B;Value;Error\r\n1;2;-1,5;0,25\r\n;;;\r\n2;3;0,002;0,5;\r\n"),
          std::string(
              "Tank 7, caf\xE9\n\n# a remark\n\"a\",\"b\",\"value\",\"error\"\n\"1\",2,\"-1,5\",.25\n2,3,+2E-03,0.5"),
          std::string("# a b value error\n 1  2  -1.5  0.25\n 2  3  0.002 0.5\n"),
          std::string("a\tb\tnote\tvalue (mV)\terror [V]\r1\t2\tfine\t-1500\t0.25\r2\t3\t\t2\t0.5\r")}) {
        CAPTURE(text);
        const Dataset data = readFile(scratch.write("data.csv", text));
        CHECK(data.channels.columns == std::vector<std::string>{"a", "b"});
        CHECK(data.channels.labels == Matrix{{1, 2}, {2, 3}});
        CHECK(relativeError(data.values, Eigen::Vector2d(-1.5, 0.002)) < 1e-15);
        CHECK(data.errors.real() == Eigen::Vector2d(0.25, 0.5));
    }
}

TEST_CASE("a table may hold magnitudes alone, relative errors, groups of thousands and a row of totals") {
    const Dataset data =
        readContent("note;k;Magnitude;error (%)\n\"two\nlines\";1;1.234,5;2\n;2;2,5D+01;4\nTotal;3;9;6\n");
    CHECK_CONTAINS(warnings(), "line 5: this row sums up the others");
    CHECK(data.part == "amplitude");
    CHECK(data.values.real() == Eigen::Vector2d(1234.5, 25));
    CHECK(data.errors(1).real() == doctest::Approx(1));
    CHECK_CONTAINS(contentError("k\tvalue\n1\t1,234\n2\t2.5\n"), "line 2, column value: \"1,234\" is ambiguous");
    CHECK_CONTAINS(contentError("K,VALUE (MΩ)\n1,2\n"), "M may be milli or mega");
    CHECK_CONTAINS(contentError("k,value,Value\n1,2,3\n"), "two columns are called");
}

TEST_CASE("errors share the values' unit, and that must be the model's") {
    const Scratch scratch;
    CHECK(readFile(scratch.write("data.csv", "a,value (kOhm),error\n1,2,0.5\n")).errors(0).real() == 500);
    const std::string volts = scratch.write("volts.csv", "a,b,m,n,value (mV)\n1,2,16,4,5\n");
    CHECK_CONTAINS(inputError([&] { std::ignore = config("kit4.json", {"truth=null", "data.file=" + volts}).check(); }),
                   "its values are in V, but the model's transfer resistance is in Ω");
}

TEST_CASE("frames become columns, matched by label and by repeat") {
    const Scratch scratch;
    const Dataset data =
        readFile(scratch.write("data.csv", "frame,k,re,im\n2,7,4,0\n1,5,1,1\n1,7,2,0\n2,5,3,0\n1,5,9,0\n"));
    CHECK(data.channels.complex);
    CHECK(data.channels.labels == Eigen::Vector3d(7, 5, 5));
    CHECK(data.values.topRows(2) == ComplexMatrix{{2, 4}, {Complex(1, 1), 3}});
    CHECK(std::isnan(data.values(2, 1).real()));
}

TEST_CASE("a bad table is refused with the line and the column") {
    const Scratch scratch;
    const auto error = [&](const std::string& text) {
        return inputError([&] { readFile(scratch.write("bad.csv", text)); });
    };
    CHECK_CONTAINS(error("a,b,value\n1,2,3\n\n1,2,3.4.5\n"),
                   "bad.csv, line 4, column value: \"3.4.5\" is not a number.");
    CHECK_CONTAINS(error("a,b,value\n1,2,oops\n1,2,3\n"), "line 2, column value");
    CHECK_CONTAINS(error("a,b,value\n1,2,3\n1,2\n"), "line 3: 2 cells, but the table has 3 columns");
    CHECK_CONTAINS(error("a,b,value\n1,2,3,5\n"), "line 2: 4 cells");
    CHECK_CONTAINS(error("a,value\n1,2\n#DIV/0!,2\n"), "line 3, column a");
    CHECK_CONTAINS(error("f (MHZ),value\n1,2\n"), "unknown unit \"MHZ\"");
    CHECK_CONTAINS(error("a,b,m,n,value\n1,2\n1,2,3,4,5\n"), "line 2: 2 cells");
    CHECK_CONTAINS(error("a,re\n1,2\n"), "both \"re\" and \"im\"");
    CHECK_CONTAINS(error("a,value (furlong)\n1,2\n"), "unknown unit \"furlong\"");
    CHECK_CONTAINS(error("1,2,3\n"), "needs a header");
    CHECK_CONTAINS(error(""), "no rows of numbers");
    CHECK_CONTAINS(error("\x01\x02\x03\x04"), "none of the known formats");
}

TEST_CASE("MAT files give resistances under their quadrupoles, or under their patterns") {
    const Scratch scratch;
    runPython("plugins/formats/write_matlab.py", {scratch / ""});
    for (const char* name : {"kit4.mat", "kuopio.mat"}) {
        const Dataset data = readFile(scratch / name);
        CHECK(data.channels.labels.row(1) == Eigen::RowVector4d(1, 3, 2, 3));
        CHECK(data.channels.labels.row(3) == Eigen::RowVector4d(4, 2, 1, 2));
        CHECK(relativeError(data.values.topRows(5), Vector{{500, 1000, 1500, 1000, 1250}}) < 1e-15);
        CHECK(std::isnan(data.values(5).real()));
    }
    const Dataset own =
        readFile(scratch / "own.mat", R"({"type": "matlab", "voltages": "V", "drives": "I", "meters": "M"})");
    CHECK(own.channels.columns == std::vector<std::string>{"drive", "meter"});
    CHECK(own.channels.tables.at("drives").col(0) == Eigen::Vector4d(1, 0.5, -1, -0.5));
    CHECK(own.values.row(1) == Eigen::RowVector2cd(1, Complex(0, 1)));

    const auto error = [&](const std::string& file, const std::string& format = "") {
        return inputError([&] { readFile(file, format); });
    };
    CHECK_CONTAINS(error(scratch / "own.mat"), "its variables (I, M, V, note) are in no known layout");
    CHECK_CONTAINS(error(scratch / "own.mat", R"({"type": "matlab", "voltages": "note"})"),
                   "variable note: it must be a full numeric array");
    CHECK_CONTAINS(inputError([&] {
                       std::ignore = config("kit4.json", {"truth=null", "data.file=" + scratch / "kit4.mat"}).check();
                   }),
                   "its drives are for 4 electrodes, but the mesh has 16");
    CHECK_CONTAINS(error(scratch / "misshapen.mat"), "the voltages are 5×1");
    for (const char* name : {"kit4.mat", "kuopio.mat"}) {
        const std::string bytes = readBytes(scratch / name);
        CHECK_CONTAINS(error(scratch.write("cut.mat", bytes.substr(0, bytes.size() - 20))), "damaged");
    }
}

TEST_CASE("the measured tanks have the channels that their notes give" * doctest::skip(!exists(sharedPath("data")))) {
    const Dataset kit4 = readFile(sharedPath("data/kit4/datamat_1_0.mat"));
    CHECK(kit4.channels.size() == 16 * 79);
    CHECK(kit4.channels.labels.row(15) == Eigen::RowVector4d(1, 2, 16, 1));
    const Dataset kuopio = readFile(sharedPath("data/ktc2023/ref.mat"));
    CHECK(kuopio.channels.size() == 2356);
    CHECK(kuopio.channels.labels.row(31) == Eigen::RowVector4d(3, 5, 1, 2));
}

TEST_CASE("a column of values that pandas saved beside the rows' numbers is one bare frame") {
    std::string text = ",0\n";
    for (int row = 0; row < 12; ++row) text += std::to_string(row) + "," + std::to_string(row) + ".5\n";
    const Dataset data = readContent(text);
    CHECK(relativeError(data.values, Vector::LinSpaced(12, 0.5, 11.5)) == 0);
}

} // namespace
} // namespace lenz::test
