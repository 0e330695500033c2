#include "csv.hpp"

#include <lenz/sdk/channel_files.hpp>
#include <lenz/sdk/frame_figures.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace lenz::csv {
namespace {

/// A row for each frame, in NAME/series.csv. The first frame that has figures settles the columns.
class FigureRows final : public SeriesSink {
public:
    FigureRows(const Results& setup, GrowingFolder& folder)
        : setup_(setup), folder_(folder), files_(setup.methods.size()) {}

    void add(const Batch& batch) override {
        for (std::size_t m = 0; m < files_.size(); ++m) {
            std::string text;
            for (Index j = 0; j < batch.methods[m].parameters.cols(); ++j)
                text +=
                    rowOf(files_[m].columns, batch.numbers[j], frameFigures(setup_.methods[m], batch.methods[m], j));
            if (text.empty()) continue;
            folder_.writeAt(std::filesystem::path(setup_.methods[m].name) / "series.csv", files_[m].size, text);
            files_[m].size += text.size();
        }
    }

private:
    using Figure = std::pair<std::string, double>;

    struct File {
        std::vector<std::string> columns;
        std::size_t size = 0;
    };

    static std::string rowOf(std::vector<std::string>& columns, Index frame, const std::vector<Figure>& figures) {
        if (figures.empty()) return "";
        std::string text;
        if (columns.empty()) {
            text = "frame";
            for (const Figure& figure : figures) text += ',' + csvCell(columns.emplace_back(figure.first));
            text += '\n';
        }
        text += fmt::to_string(frame);
        for (const std::string& column : columns) {
            const auto found = std::ranges::find(figures, column, &Figure::first);
            text += found == figures.end() || std::isnan(found->second) ? "," : fmt::format(",{}", found->second);
        }
        return text + '\n';
    }

    const Results& setup_;
    GrowingFolder& folder_;
    std::vector<File> files_;
};

} // namespace

std::unique_ptr<SeriesSink> TableWriter::begin(const Results& setup, GrowingFolder& folder) const {
    return std::make_unique<FigureRows>(setup, folder);
}

} // namespace lenz::csv
