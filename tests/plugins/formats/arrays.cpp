#include "files.hpp"

#include <lenz/runner/conversion.hpp>
#include <lenz/text.hpp>

namespace lenz::test {
namespace {

/// As the pipeline of a tank reads it.
Dataset bareFile(const std::string& file, Settings settings = {"data.order=eidors"}) {
    settings.insert(settings.end(), {"truth=null", "data.file=" + file});
    return config("eit-tank.json", settings).measurements().value_or(Dataset());
}

TEST_CASE("bare frames read alike from NumPy, MATLAB 5 and 7.3, and text, whichever way they lie") {
    const Scratch scratch;
    runPython("plugins/formats/write_arrays.py", {scratch / "", "write"});
    const Matrix wanted = -Vector::LinSpaced(3 * 208, 11, 10 + 3 * 208).reshaped(208, 3);
    for (const std::string name : {"double.npy", "big.npy", "short.npy", "unsigned.npy", "fortran.npy", "turned.npy",
                                   "cube.npy", "rows.txt", "only.mat", "cube.mat", "eidors.mat", "hdf.mat"}) {
        CAPTURE(name);
        CHECK(bareFile(scratch / name).values.real() == wanted);
    }
    const std::string several = R"(data.format={"type": "matlab", "voltages": ["first", "rest"]})";
    CHECK(bareFile(scratch / "several.mat", {"data.order=eidors", several}).values.real() == wanted);
    const std::string millivolts = R"(data.format={"type": "matlab", "voltage_unit": 0.001})";
    CHECK(relativeError(bareFile(scratch / "values.mat", {"data.order=eidors", millivolts}).values, wanted) < 1e-15);
    CHECK(bareFile(scratch / "errors.mat").errors(0) == Complex(11, 11));
    CHECK(bareFile(scratch / "complex.npy").values(4) == Complex(0, -15));

    CHECK_CONTAINS(inputError([&] { bareFile(scratch / "objects.npy"); }), "must hold plain numbers");
    CHECK_CONTAINS(inputError([&] { bareFile(scratch / "only.mat", {}); }),
                   "The candidates are eidors, pyeit, rotated, model.");
    const std::string whole = readBytes(scratch / "double.npy");
    CHECK_CONTAINS(contentError(whole.substr(0, whole.size() - 8)), "announces 4992 bytes of numbers, but 4984 follow");
}

TEST_CASE("each order puts a frame's values on the channels that its program means") {
    const Scratch scratch;
    const auto frame = [&](int count, const std::string& order) {
        std::string text;
        for (int i = 1; i <= count; ++i) text += std::to_string(i) + ".5\n";
        return bareFile(scratch.write("frame.txt", text), {"data.order=" + order});
    };
    // The third drive is the first that tells a rotating order from a fixed one.
    CHECK(valueOf(frame(208, "eidors"), {3, 4, 1, 2}) == -27.5);
    CHECK(valueOf(frame(208, "pyeit"), {16, 1, 2, 3}) == -196.5);
    CHECK(valueOf(frame(208, "rotated"), {3, 4, 1, 2}) == -39.5);
    CHECK(valueOf(frame(104, "eidors"), {3, 4, 5, 6}) == -27.5);
    CHECK(valueOf(frame(104, "eidors"), {14, 15, 16, 1}) == -104.5);
    CHECK(valueOf(frame(256, "eidors"), {2, 3, 1, 2}) == -17.5);
    CHECK(valueOf(frame(256, "rotated"), {2, 3, 2, 3}) == -17.5);
    CHECK(valueOf(frame(928, "eidors"), {32, 1, 30, 31}) == -928.5);
    CHECK(valueOf(frame(192, R"({"type": "pyeit", "drive_skip": 7, "current": 0.5})"), {1, 9, 10, 11}) == -15.0);
    const Dataset sizes = frame(108, R"({"type": "eidors", "electrodes": 12, "magnitudes": true})");
    CHECK(sizes.part == "amplitude");
    CHECK(sizes.values(0) == 1.5);
    CHECK_CONTAINS(inputError([&] { frame(207, "eidors"); }), "207×1 values, which suit no ring");
    CHECK_CONTAINS(inputError([&] { bareFile(scratch.write("none.csv", "frame,remark\n2,dry\n")); }), "suit no ring");
}

TEST_CASE("a header that only numbers the values is no frame") {
    const Scratch scratch;
    const Vector numbers = Vector::LinSpaced(104, 0, 103);
    const std::string counting = fmt::to_string(fmt::join(numbers, ","));
    const std::string values = fmt::to_string(fmt::join(Vector(2 * numbers), ","));
    for (const std::string& text :
         {fmt::format("{}\n{}", counting, values), fmt::format(",{}\n0,{}", counting, values), "Tank,,,\n" + values,
          fmt::format("time,v{}\n0.1,{}", fmt::join(numbers, ",v"), values)})
        CHECK(bareFile(scratch.write("frames.csv", text)).values.real() == -2 * numbers);
}

TEST_CASE("SciPy and NumPy open exported data, images, meshes and Jacobians") {
    const Scratch scratch;
    const std::string data = scratch.write("in.csv", "k,frame,value\n1,1,1+2i\n2,1,3\n1,2,5\n2,2,7j\n");
    for (const char* name : {"out.mat", "out.npy"}) convert(registry(), data, scratch / name);
    const Pipeline study =
        config("eit-tank.json", {"mesh.size=0.3", "mesh.edge_size=0.1", "methods.0.name=m",
                                 R"(output={"diagnostics": ["jacobian"], "writers": ["csv", "matlab", "npy"]})"});
    study.write(study.run(), scratch / "run");
    runPython("plugins/formats/write_arrays.py", {scratch / "", "check"});
}

} // namespace
} // namespace lenz::test
