#include <lenz/sdk/channel_files.hpp>

#include <lenz/limits.hpp>
#include <lenz/text.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <iomanip>
#include <set>
#include <sstream>

namespace lenz {

std::filesystem::path tablesFile(std::filesystem::path dataFile) { return dataFile.replace_extension(".tables.json"); }

std::map<std::string, Matrix> readTablesBeside(const std::filesystem::path& dataFile) {
    const std::filesystem::path file = tablesFile(dataFile);
    std::map<std::string, Matrix> tables;
    if (!exists(file)) return tables;
    try {
        using Rows = std::vector<std::vector<double>>;
        for (const auto& [name, rows] : nlohmann::json::parse(readText(file)).get<std::map<std::string, Rows>>()) {
            if (std::ranges::adjacent_find(rows, std::not_equal_to(), &std::vector<double>::size) != rows.end())
                throw InputError(fmt::format("{}: the rows of \"{}\" differ in length.", file.string(), name));
            Matrix& table = tables[name] = Matrix(std::ssize(rows), rows.empty() ? 0 : std::ssize(rows.front()));
            for (Index i = 0; i < table.rows(); ++i) table.row(i) = Vector::Map(rows[i].data(), table.cols());
        }
    } catch (const nlohmann::json::exception& error) {
        throw InputError(
            fmt::format("{}: must be an object of matrices, each a list of rows. {}", file.string(), error.what()));
    }
    return tables;
}

void writeTablesBeside(const std::filesystem::path& dataFile, const Channels& channels, Folder& folder) {
    nlohmann::json tables = nlohmann::json::object();
    for (const auto& [name, table] : channels.tables) {
        for (const auto& row : table.rowwise()) tables[name].push_back(std::vector<double>(row.begin(), row.end()));
    }
    // A file of other data must not stay there.
    const bool inTheWay = dataFile.is_absolute() && exists(tablesFile(dataFile));
    if (!tables.empty() || inTheWay) folder.write(tablesFile(dataFile), tables.dump() + '\n');
}

Channels channelsIn(const TextTable& table, const std::vector<std::size_t>& others) {
    limits::check(table.source(), static_cast<double>(table.size()), limits::values);
    Channels channels;
    std::vector<std::size_t> indices;
    std::set<std::string> seen;
    for (std::size_t j = 0; j < table.header().size(); ++j) {
        const std::string& name = table.header()[j];
        if (name.empty() || std::ranges::count(others, j) > 0 || !table.isNumeric(j)) continue;
        if (!seen.insert(name).second) std::ignore = table.column(name); // Refuses it.
        channels.columns.push_back(name);
        indices.push_back(j);
    }
    channels.labels.resize(table.size(), std::ssize(indices));
    for (Index j = 0; j < channels.labels.cols(); ++j) channels.labels.col(j) = table.numbers(indices[j]);
    return channels;
}

std::string csvCell(const std::string& text) {
    const std::size_t first = text.find_first_not_of(" \t\r\n");
    const bool formula = first != std::string::npos && std::string_view("=+-@").find(text[first]) != std::string::npos;
    std::string inert = formula ? "'" + text : text;
    if (inert.find_first_of(",;\"\t\r\n") == std::string::npos) return inert;
    std::ostringstream quoted;
    quoted << std::quoted(inert, '"', '"');
    return quoted.str();
}

} // namespace lenz
