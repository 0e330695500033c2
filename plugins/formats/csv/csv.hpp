#pragma once

#include <lenz/exporter.hpp>
#include <lenz/sdk/table.hpp>
#include <lenz/series.hpp>
#include <lenz/study_results.hpp>

namespace lenz::csv {

class TableReader final : public Reader, public Sequential {
public:
    /// Only bare rows can be cut: each line is a frame.
    std::optional<std::size_t> headerLength(std::string_view start) const override;
    std::size_t frameLength(std::string_view bytes) const override;

    bool recognizes(const std::filesystem::path& file) const override;
    Dataset read(const std::filesystem::path& file) const override;
};

/// With a column "frame" if there are several.
class TableExporter final : public Exporter {
public:
    bool suits(const std::filesystem::path& name) const override;
    void write(const Dataset& data, const std::filesystem::path& name, Folder& folder) const override;
};

/// Whether the table has no header, or one that only numbers its values: v1, v2 and so on.
[[nodiscard]] bool holdsBareValues(const TextTable& table);
/// A single column is one frame, and otherwise each row is.
[[nodiscard]] Dataset bareValues(const TextTable& table);

/// Turns one long frame into a column for each frame, in the order of their numbers. `timeOfRow` may be empty.
[[nodiscard]] Dataset splitFrames(const Dataset& all, const Vector& frameOfRow, const Vector& timeOfRow);

[[nodiscard]] std::string cellOf(const Quantity& figure);

/// Of so many pixels a side; none for 0. `method` is null for the truth.
void writeRasters(const State& state, const MethodResult* method, int side, Folder& folder);

class TableWriter final : public Writer, public WritesSeries, public WritesStudies {
public:
    std::unique_ptr<SeriesSink> begin(const Results& setup, GrowingFolder& folder) const override;
    void writeStudy(const StudyResults& study, Folder& folder) const override;
    void write(const Results& results, Folder& folder) const override;
};

} // namespace lenz::csv
