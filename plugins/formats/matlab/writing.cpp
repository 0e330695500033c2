#include "writing.hpp"

#include "file.hpp"

#include <lenz/exporter.hpp>
#include <lenz/sdk/arrays.hpp>
#include <lenz/sdk/process.hpp>
#include <lenz/sdk/tokens.hpp>
#include <lenz/text.hpp>

#include <fmt/format.h>

namespace lenz::matlab {
namespace {

/// A version 5 file. matio writes only to a path, so it is made in a temporary folder.
class NewFile {
public:
    NewFile() : path_(folder_.path() / "new.mat"), file_(nullptr, Mat_Close) {
        keepLogQuiet();
        file_.reset(Mat_CreateVer(path_.c_str(), "MATLAB 5.0 MAT-file, written by Lenz", MAT_FT_MAT5));
        if (!file_) throw std::runtime_error("cannot write in " + folder_.path().string());
    }

    void add(const std::string& name, Matrix values) {
        add(name, MAT_C_DOUBLE, MAT_T_DOUBLE, values.rows(), values.cols(), values.data(), 0);
    }

    void addComplex(const std::string& name, const ComplexMatrix& values) {
        Matrix real = values.real();
        Matrix imaginary = values.imag();
        mat_complex_split_t parts{real.data(), imaginary.data()};
        add(name, MAT_C_DOUBLE, MAT_T_DOUBLE, values.rows(), values.cols(), &parts, MAT_F_COMPLEX);
    }

    void addText(const std::string& name, std::string text) {
        add(name, MAT_C_CHAR, MAT_T_UINT8, 1, std::ssize(text), text.data(), 0);
    }

    std::string bytes() {
        file_.reset();
        std::ignore = File(path_); // matio does not report a full disk.
        return readBytes(path_);
    }

private:
    void add(const std::string& name, matio_classes kind, matio_types type, Index rows, Index columns, void* data,
             int flags) {
        if (static_cast<double>(rows * columns) > 1.2e8)
            throw InputError(fmt::format("\"{}\" is too large for a MAT file. Write it as npy.", name));
        std::array shape{static_cast<std::size_t>(rows), static_cast<std::size_t>(columns)};
        const Variable variable{
            Mat_VarCreate(name.substr(0, 63).c_str(), kind, type, 2, shape.data(), data, flags | MAT_F_DONT_COPY_DATA),
            Mat_VarFree};
        if (!variable || Mat_VarWrite(file_.get(), variable.get(), MAT_COMPRESSION_NONE) != 0)
            throw std::runtime_error("cannot write the variable " + name);
    }

    PrivateFolder folder_;
    std::filesystem::path path_;
    std::unique_ptr<mat_t, decltype(&Mat_Close)> file_;
};

class MatlabExporter final : public Exporter {
public:
    bool suits(const std::filesystem::path& name) const override { return tokens::lowered(name.extension()) == ".mat"; }

    void write(const Dataset& data, const std::filesystem::path& name, Folder& folder) const override {
        if (data.values.size() == 0) throw InputError(data.source + ": it has no values, and this format needs them.");
        NewFile file;
        const auto addValues = [&](const char* variable, const ComplexMatrix& values) {
            data.channels.complex ? file.addComplex(variable, values) : file.add(variable, values.real());
        };
        addValues("values", data.values);
        if (data.errors.size() > 0) addValues("errors", data.errors);
        if (data.times.size() > 0) file.add("times", data.times);
        if (!data.part.empty()) file.addText("part", data.part);
        if (!data.channels.columns.empty()) {
            file.addText("columns", fmt::to_string(fmt::join(data.channels.columns, ",")));
            file.add("labels", data.channels.labels);
        }
        for (const auto& [table, numbers] : data.channels.tables) file.add(identifier("table_" + table), numbers);
        folder.write(name, file.bytes());
    }
};

class MatlabWriter final : public Writer {
public:
    void write(const Results& results, Folder& folder) const override {
        for (const ResultArrays& arrays : arraysOf(results)) {
            NewFile file;
            for (const auto& [name, values] : arrays.numbers) file.add(name, values);
            if (arrays.cells.size() > 0) file.add("cells", arrays.cells.cast<double>().array() + 1);
            folder.write(arrays.name.string() + ".mat", file.bytes());
        }
    }
};

} // namespace

void declareWriting(Registrar& registrar) {
    registrar.add<Exporter, MatlabExporter>("matlab", "A MAT file of values, with their labels.").priority = 5;
    registrar.add<Writer, MatlabWriter>("matlab", "Images, meshes and Jacobians in MAT files.");
}

} // namespace lenz::matlab
