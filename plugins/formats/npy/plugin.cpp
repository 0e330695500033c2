#include "array.hpp"

#include <lenz/exporter.hpp>
#include <lenz/log.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/arrays.hpp>
#include <lenz/sdk/channel_files.hpp>
#include <lenz/series.hpp>
#include <lenz/text.hpp>

#include <fmt/format.h>

namespace lenz::npy {
namespace {

namespace fs = std::filesystem;

/// The labels of data.npy may lie in data.channels.csv.
fs::path channelsFile(fs::path file) { return file.replace_extension(".channels.csv"); }

/// The first of several indices counts the frames.
class NpyReader final : public Reader {
public:
    bool recognizes(const fs::path& file) const override {
        return !is_directory(file) && readBytes(file, magic.size()) == magic;
    }

    Dataset read(const fs::path& file) const override {
        Dataset data{.source = file.string()};
        const Array array = decode(readBytes(file), data.source);
        const Index frames = array.shape.size() > 1 ? array.shape[0] : 1;
        data.values = array.values.reshaped(array.values.size() / frames, frames);
        if (data.values.rows() == 1) data.values.transposeInPlace();
        data.channels.labels.resize(data.values.rows(), 0);
        if (const fs::path labels = channelsFile(file); exists(labels)) {
            data.channels = channelsIn(TextTable(labels));
            data.channels.tables = readTablesBeside(file);
            if (data.channels.size() == 1) data.values.transposeInPlace();
            if (data.channels.size() != data.values.rows()) {
                throw InputError(fmt::format("{}: {} values a frame, but {} lists {} channels.", data.source,
                                             data.values.rows(), labels.string(), data.channels.size()));
            }
        }
        data.channels.complex = array.complex;
        return data;
    }
};

class NpyExporter final : public Exporter {
public:
    bool suits(const fs::path& name) const override { return tokens::lowered(name.extension()) == ".npy"; }

    void write(const Dataset& data, const fs::path& name, Folder& folder) const override {
        if (data.values.size() == 0) throw InputError(data.source + ": it has no values, and this format needs them.");
        if (data.errors.size() > 0) logWarning(data.source + ": the errors are left out.");
        if (!data.part.empty())
            logWarning(fmt::format("{}: the array does not say that it holds only the {}.", data.source, data.part));
        ComplexMatrix frames = data.values;
        if (frames.cols() > 1) frames.transposeInPlace();
        folder.write(name, data.channels.complex ? encode(frames) : encode<double>(frames.real()));
        if (data.channels.columns.empty() && exists(channelsFile(name)))
            throw InputError(channelsFile(name).string() + ": this would be taken for the labels of these values.");
        if (data.channels.columns.empty()) return;
        std::string text;
        for (const std::string& column : data.channels.columns) text += csvCell(column) + ',';
        text.back() = '\n';
        for (const auto& row : data.channels.labels.rowwise())
            text += fmt::format("{}\n", fmt::join(row.begin(), row.end(), ","));
        folder.write(channelsFile(name), text);
        writeTablesBeside(name, data.channels, folder);
    }
};

/// NAME/series.npy has a row of parameters for each frame. Its header counts only those that are whole.
class ParameterRows final : public SeriesSink {
public:
    ParameterRows(const Results& setup, GrowingFolder& folder) : setup_(setup), folder_(folder) {}

    void add(const Batch& batch) override {
        for (std::size_t m = 0; m < batch.methods.size(); ++m) {
            const Matrix& frames = batch.methods[m].parameters;
            if (frames.size() == 0) continue;
            const fs::path file = fs::path(setup_.methods[m].name) / "series.npy";
            const std::string header = headerOf("f8", false, count_ + frames.cols(), frames.rows());
            folder_.writeAt(file, header.size() + count_ * frames.rows() * sizeof(double),
                            {reinterpret_cast<const char*>(frames.data()), frames.size() * sizeof(double)});
            folder_.writeAt(file, 0, header);
        }
        count_ += std::ssize(batch.numbers);
    }

private:
    const Results& setup_;
    GrowingFolder& folder_;
    Index count_ = 0;
};

class NpyWriter final : public Writer, public WritesSeries {
public:
    std::unique_ptr<SeriesSink> begin(const Results& setup, GrowingFolder& folder) const override {
        write(setup, folder);
        return std::make_unique<ParameterRows>(setup, folder);
    }

    void write(const Results& results, Folder& folder) const override {
        for (const ResultArrays& arrays : arraysOf(results)) {
            for (const auto& [name, values] : arrays.numbers)
                folder.write(arrays.name / (name + ".npy"), encode(values));
            if (arrays.cells.size() > 0) folder.write(arrays.name / "cells.npy", encode(arrays.cells));
        }
    }
};

} // namespace
} // namespace lenz::npy

LENZ_PLUGIN(registrar) {
    using namespace lenz;
    registrar.add<Reader, npy::NpyReader>("npy", "A NumPy array of values, with a row for each frame.").priority = 7;
    registrar.add<Exporter, npy::NpyExporter>("npy", "A NumPy array, with its labels beside it.").priority = 5;
    registrar.add<Writer, npy::NpyWriter>("npy", "Images, meshes and Jacobians as NumPy arrays.");
}
