#include "csv.hpp"

#include <lenz/sdk/channel_files.hpp>

#include <fmt/format.h>

namespace lenz::csv {
namespace {

/// The columns of a dataset's table.
class Columns {
public:
    explicit Columns(const Dataset& data)
        : data_(data), hasErrors_(data.errors.size() > 0),
          partErrors_(hasErrors_ && data.channels.complex && data.errors.real() != data.errors.imag()) {}

    std::string header() const {
        std::vector<std::string> names = data_.channels.columns;
        for (std::string& name : names) name = csvCell(name);
        if (data_.values.cols() > 1) names.emplace_back(data_.times.size() > 0 ? "frame,frame_time" : "frame");
        if (data_.values.cols() > 0)
            names.push_back(data_.channels.complex ? "re,im" : data_.part.empty() ? "value" : csvCell(data_.part));
        if (hasErrors_) names.emplace_back(partErrors_ ? "error_re,error_im" : "error");
        return fmt::format("{}\n", fmt::join(names, ","));
    }

    void appendRow(std::string& text, Index row, Index frame) const {
        const auto add = [&](double number) { fmt::format_to(std::back_inserter(text), "{},", number); };
        for (Index j = 0; j < data_.channels.labels.cols(); ++j) add(data_.channels.labels(row, j));
        if (data_.values.cols() > 1) add(static_cast<double>(frame + 1));
        if (data_.values.cols() > 1 && data_.times.size() > 0) add(data_.times[frame]);
        if (data_.values.cols() > 0) add(data_.values(row, frame).real());
        if (data_.values.cols() > 0 && data_.channels.complex) add(data_.values(row, frame).imag());
        if (hasErrors_) add(data_.errors(row, frame).real());
        if (partErrors_) add(data_.errors(row, frame).imag());
        text.back() = '\n';
    }

private:
    const Dataset& data_;
    bool hasErrors_;
    bool partErrors_;
};

} // namespace

bool TableExporter::suits(const std::filesystem::path& name) const {
    return tokens::lowered(name.extension()) == ".csv";
}

void TableExporter::write(const Dataset& data, const std::filesystem::path& name, Folder& folder) const {
    const Columns columns(data);
    std::string text = columns.header();
    for (Index frame = 0; frame < std::max<Index>(1, data.values.cols()); ++frame) {
        for (Index row = 0; row < std::max(data.channels.size(), data.values.rows()); ++row)
            columns.appendRow(text, row, frame);
    }
    folder.write(name, text);
    writeTablesBeside(name, data.channels, folder);
}

} // namespace lenz::csv
