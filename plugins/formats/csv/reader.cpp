#include "csv.hpp"

#include <lenz/sdk/table.hpp>
#include <lenz/text.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace lenz::csv {
namespace {

constexpr std::array<std::string_view, 7> valueColumns{"value", "re", "im", "error", "error_re", "error_im", "frame"};

/// A column of real numbers, or two columns of parts. Empty if the table has neither.
ComplexVector readNumbers(const TextTable& table, const char* whole, const char* real, const char* imaginary,
                          const std::string& source) {
    const std::optional<std::size_t> single = table.column(whole);
    const std::optional<std::size_t> re = table.column(real);
    const std::optional<std::size_t> im = table.column(imaginary);
    if (single && !re && !im) return table.numbers(*single);
    if (!single && !re && !im) return {};
    if (single || !re || !im) {
        throw InputError(
            fmt::format(R"({}: needs either the column "{}", or both "{}" and "{}".)", source, whole, real, imaginary));
    }
    ComplexVector values = table.numbers(*re);
    values.imag() = table.numbers(*im);
    return values;
}

std::map<std::string, Matrix> readTables(const std::filesystem::path& file) {
    std::map<std::string, Matrix> tables;
    if (!exists(file)) return tables;
    try {
        using Rows = std::vector<std::vector<double>>;
        for (const auto& [name, rows] : nlohmann::json::parse(readText(file)).get<std::map<std::string, Rows>>()) {
            Matrix& table = tables[name] = Matrix(std::ssize(rows), rows.empty() ? 0 : std::ssize(rows.front()));
            for (Index i = 0; i < table.rows(); ++i) {
                if (std::ssize(rows[i]) != table.cols()) {
                    throw InputError(fmt::format("{}: the rows of \"{}\" differ in length.", file.string(), name));
                }
                table.row(i) = Vector::Map(rows[i].data(), table.cols());
            }
        }
    } catch (const nlohmann::json::exception& error) {
        throw InputError(
            fmt::format("{}: must be an object of matrices, each a list of rows. {}", file.string(), error.what()));
    }
    return tables;
}

/// Turns one long frame into a column for each frame, in the order of their numbers.
Dataset splitFrames(const Dataset& all, const Vector& frameOfRow) {
    std::map<double, Index> frames;
    for (const double frame : frameOfRow) frames[frame] = 0;
    Index frameCount = 0;
    for (auto& [frame, column] : frames) column = frameCount++;

    // A channel is its labels and, where a frame repeats them, the number of the repeat.
    using Labels = std::vector<double>;
    std::map<std::pair<Labels, double>, int> repeats;
    std::map<std::pair<Labels, int>, Index> channels;
    std::vector<Index> firstRows;
    std::vector<Index> channelOfRow;
    for (Index i = 0; i < frameOfRow.size(); ++i) {
        const Vector row = all.channels.labels.row(i).array().isNaN().select(0, all.channels.labels.row(i));
        const Labels labels(row.begin(), row.end());
        const auto [channel, isNew] =
            channels.emplace(std::pair(labels, repeats[{labels, frameOfRow[i]}]++), firstRows.size());
        if (isNew) firstRows.push_back(i);
        channelOfRow.push_back(channel->second);
    }
    Dataset result = all;
    result.channels.labels = all.channels.labels(firstRows, Eigen::all);
    result.lines.clear();
    for (const Index row : firstRows) result.lines.push_back(all.lines[row]);
    for (ComplexMatrix Dataset::* numbers : {&Dataset::values, &Dataset::errors}) {
        if ((all.*numbers).size() == 0) continue;
        (result.*numbers).setConstant(std::ssize(firstRows), frameCount, std::numeric_limits<double>::quiet_NaN());
        for (Index i = 0; i < frameOfRow.size(); ++i)
            (result.*numbers)(channelOfRow[i], frames[frameOfRow[i]]) = (all.*numbers)(i);
    }
    return result;
}

} // namespace

bool TableReader::recognizes(const std::filesystem::path& file) const {
    // Binary files have control characters besides the zeros of UTF-16. A minus sign in UTF-16 has one too.
    const std::string start = readBytes(file, 1024);
    const auto controls =
        std::ranges::count_if(start, [](char c) { return (c > 0 && c < '\t') || (c > '\r' && c < ' '); });
    return controls <= std::ssize(start) / 20 + 1;
}

Dataset TableReader::read(const std::filesystem::path& file) const {
    const TextTable table(file);
    const Index rows = std::ssize(table.lines());
    Dataset data{.source = file.string(), .channels = {.labels = Matrix(rows, 0)}, .lines = table.lines()};
    if (table.header().empty()) {
        if (table.width() > 1)
            throw InputError(data.source + ": needs a header that names its columns, such as a,b,m,n,value.");
        data.values = table.numbers(0);
        return data;
    }
    for (std::size_t j = 0; j < table.header().size(); ++j) {
        const std::string& name = table.header()[j];
        if (name.empty() || std::ranges::count(valueColumns, name) > 0 || !table.isNumeric(j)) continue;
        data.channels.columns.push_back(name);
        data.channels.labels.conservativeResize(rows, std::ssize(data.channels.columns));
        data.channels.labels.rightCols(1) = table.numbers(j);
    }
    data.channels.complex = table.column("re").has_value();
    data.channels.tables = readTables(tablesFile(file));
    const ComplexVector values = readNumbers(table, "value", "re", "im", data.source);
    const ComplexVector errors = readNumbers(table, "error", "error_re", "error_im", data.source);
    data.values = values.size() > 0 ? ComplexMatrix(values) : ComplexMatrix(rows, 0);
    const auto unitOf = [&](const char* whole, const char* real) {
        const std::optional<std::size_t> column = table.column(table.column(whole) ? whole : real);
        return column ? table.unit(*column) : TextTable::Unit();
    };
    data.channels.unit = unitOf("value", "re").base;
    // Errors that state no unit are in that of the values.
    const double errorFactor = unitOf("error", "error_re").base.empty() ? unitOf("value", "re").factor : 1;
    if (errors.size() > 0) data.errors = errorFactor * (table.column("error") ? Complex(1, 1) : 1) * errors;
    for (Index i = 0; i < errors.size(); ++i) {
        if (errors[i].real() < 0 || errors[i].imag() < 0)
            throw data.error(i, "error", "a standard deviation cannot be negative.");
    }
    return table.column("frame") ? splitFrames(data, table.required("frame")) : data;
}

} // namespace lenz::csv
