#include "files.hpp"

#include <lenz/runner/conversion.hpp>
#include <lenz/text.hpp>

namespace lenz::test {
namespace {

TEST_CASE("a conversion writes through no link that stands in its draft's place") {
    const Scratch scratch;
    std::filesystem::create_symlink(scratch.write("mine.txt", "mine"), scratch / ".lenz-draft-out.csv");
    convert(registry(), scratch.write("in.csv", "k,value\n1,2\n"), scratch / "out.csv");
    CHECK(readBytes(scratch / "mine.txt") == "mine");
    CHECK(readFile(scratch / "out.csv").values(0) == 2.0);
}

TEST_CASE("a survey comes back the same from every format that is written") {
    const Scratch scratch;
    const std::string source = sourcePath("examples/hillside/hillside.ohm");
    const Dataset wanted = readFile(source);
    for (const std::string name : {"a.csv", "b.ohm", "c.mat", "d.npy", "e.dat", "protocol.dat"}) {
        CAPTURE(name);
        convert(registry(), source, scratch / name, name == "e.dat" ? Settings{"to=res2dinv"} : Settings{});
        const std::string placed =
            R"({"type": "protocol", "positions": ")" + scratch / "protocol.positions.csv" + "\"}";
        const Dataset found = readFile(scratch / name, name == "protocol.dat" ? placed : "");
        CHECK(found.channels.labels == wanted.channels.labels);
        CHECK(found.values == wanted.values);
        CHECK(found.channels.tables.at("positions") == wanted.channels.tables.at("positions"));
    }
}

TEST_CASE("a recording keeps its frames, and that it has only magnitudes") {
    const Scratch scratch;
    const std::string source = sample("sheffield/chest.RAW");
    for (const char* name : {"a.csv", "b.mat"}) {
        convert(registry(), source, scratch / name);
        CHECK(readFile(scratch / name).values == readFile(source).values);
        CHECK(readFile(scratch / name).part == "amplitude");
    }
    convert(registry(), source, scratch / "mean.csv", {"frame=all"});
    CHECK(relativeError(readFile(scratch / "mean.csv").values, readFile(source).values.rowwise().mean()) < 1e-15);
}

TEST_CASE("Res2DInv gets a remote meter as its reciprocal") {
    const Scratch scratch;
    const std::string source = scratch.write("in.ohm", "3\n# x z\n0 0\n1 0\n2 0\n1\n# a b m n r\n1 2 0 3 5\n");
    convert(registry(), source, scratch / "out.dat", {"to=res2dinv"});
    CHECK(valueOf(readFile(scratch / "out.dat"), {3, 0, 1, 2}) == -5.0);
}

TEST_CASE("convert replaces a file only when forced, never its input, and leaves nothing when it fails") {
    const Scratch scratch;
    const std::string input = scratch.write("in.csv", "a,b,m,n,value\n1,2,3,4,5\n");
    const std::string output = scratch.write("out.csv", "mine");
    scratch.write("out.tables.json", R"({"positions": [[1, 2]]})");
    CHECK_CONTAINS(runLenz({"convert", input, output}).errors, "exists already");
    CHECK(readBytes(output) == "mine");
    CHECK_CONTAINS(runLenz({"convert", input, input, "--force"}).errors, "this is an input");
    CHECK_CONTAINS(runLenz({"convert", input, scratch / "out.dat"}).errors, "Give one with --to");
    const Finished unplaced = runLenz({"convert", input, scratch / "out.ohm"});
    CHECK(unplaced.status == 2);
    CHECK_CONTAINS(unplaced.errors, "needs the place of every electrode");
    CHECK(std::distance(std::filesystem::directory_iterator(scratch / ""), {}) == 3);

    CHECK(runLenz({"convert", input, output, "--force"}).status == 0);
    CHECK(readFile(output).channels.tables.empty());
    CHECK(runLenz({"convert", input, scratch / "out.ohm", "--set", "format.spacing=2", "--format", "abmn"}).status ==
          0);
    CHECK(readFile(scratch / "out.ohm").channels.tables.at("positions")(3, 0) == 6);
}

TEST_CASE("no text of a user becomes a formula") {
    const Scratch scratch;
    convert(registry(), scratch.write("in.csv", "=2+5,@a,value\n1,2,-3\n"), scratch / "out.csv");
    CHECK(readBytes(scratch / "out.csv") == "'=2+5,'@a,value\n1,2,-3\n");
}

} // namespace
} // namespace lenz::test
