#pragma once

#include <lenz/sdk/table.hpp>
#include <lenz/writer.hpp>

// What travels with a file of values: the labels of its channels, and the patterns and positions that they refer to.

namespace lenz {

/// Those of data.csv lie in data.tables.json: an object of matrices, each a list of rows.
[[nodiscard]] std::filesystem::path tablesFile(std::filesystem::path dataFile);

/// Empty if the data file has none beside it.
[[nodiscard]] std::map<std::string, Matrix> readTablesBeside(const std::filesystem::path& dataFile);
void writeTablesBeside(const std::filesystem::path& dataFile, const Channels& channels, Folder& folder);

/// Every column that has a name and holds numbers, but for the `others`.
[[nodiscard]] Channels channelsIn(const TextTable& table, const std::vector<std::size_t>& others = {});

/// Text as one cell of a CSV file, which no spreadsheet takes for a formula.
[[nodiscard]] std::string csvCell(const std::string& text);

} // namespace lenz
