#include "csv.hpp"

#include <lenz/limits.hpp>

namespace lenz::csv {
namespace {

constexpr Index fewestValues = 10; // A narrower table is more likely one of labels.

/// All of them, if there is no header.
std::vector<std::size_t> numberedColumns(const TextTable& table) {
    const auto isNumbered = [](const std::string& name) {
        return !name.empty() && name.back() >= '0' && name.back() <= '9';
    };
    std::vector<std::size_t> columns;
    for (std::size_t j = 0; j < table.width(); ++j) {
        if (table.header().empty() || isNumbered(table.header()[j])) columns.push_back(j);
    }
    return columns;
}

/// pandas heads the columns 0, 1, 2 and so on, and may put the rows' numbers before them.
bool isNumbering(const Vector& row) {
    const Vector heads = row.tail(row.size() - (std::isnan(row[0]) ? 1 : 0));
    const Index count = heads.size();
    return count >= fewestValues && (heads[0] == 0 || heads[0] == 1) &&
           ((heads.tail(count - 1) - heads.head(count - 1)).array() == 1).all();
}

void dropNumbering(ComplexMatrix& values) {
    if (values.cols() < 2 || !isNumbering(values.col(0).real())) return;
    values = values.bottomRightCorner(values.rows() - (std::isnan(values(0).real()) ? 1 : 0), values.cols() - 1).eval();
}

} // namespace

std::optional<std::size_t> TableReader::headerLength(std::string_view start) const {
    std::vector<tokens::Line> lines;
    for (std::size_t at = 0; lines.size() < 100;) {
        const std::size_t length = frameLength(start.substr(at));
        if (length == 0) break;
        const std::string_view text = start.substr(at, length);
        lines.push_back({1, std::string(text.substr(0, text.find_last_not_of("\r\n") + 1)), false});
        lines.back().text.erase(0, lines.back().text.rfind('\n') + 1);
        if (lines[0].text.starts_with("\xEF\xBB\xBF")) lines[0].text.erase(0, 3);
        try {
            const TextTable table("", lines);
            if (!holdsBareValues(table) || std::ssize(numberedColumns(table)) < fewestValues) return std::nullopt;
            // A first row that only counts is a header, which shows once another follows.
            if (table.size() > 1) return at;
            if (!isNumbering(bareValues(table).values.col(0).real())) return at;
        } catch (const InputError&) { // NOLINT(bugprone-empty-catch): these lines may all be titles.
        }
        at += length;
    }
    return std::nullopt;
}

/// Blank lines and comments go with the frame after them.
std::size_t TableReader::frameLength(std::string_view bytes) const {
    for (std::size_t at = 0;;) {
        at = bytes.find_first_not_of(" \t\r\n", at);
        const std::size_t end = at == std::string::npos ? at : bytes.find('\n', at);
        if (end == std::string::npos) return 0;
        if (bytes[at] != '#' && bytes[at] != '%' && bytes[at] != '/') return end + 1;
        at = end;
    }
}

bool holdsBareValues(const TextTable& table) {
    return table.header().empty() ||
           (std::ssize(numberedColumns(table)) >= fewestValues && !table.anyColumn({"value", "re"}));
}

Dataset bareValues(const TextTable& table) {
    const std::vector<std::size_t> columns = numberedColumns(table);
    limits::check(table.source(), static_cast<double>(table.size() * columns.size()), limits::values);
    Dataset data{.source = table.source(), .values = ComplexMatrix(columns.size(), table.size())};
    for (Index j = 0; j < data.values.rows(); ++j) data.values.row(j) = table.complexNumbers(columns[j]);
    if (table.header().empty()) dropNumbering(data.values);
    const Vector first = data.values.row(0).real();
    if (columns.size() == 1) {
        data.values.transposeInPlace();
        data.lines = table.lines();
    } else if (std::isnan(first[0]) && isNumbering(first)) { // A column for each frame, beside the rows' numbers.
        data.values = data.values.bottomRightCorner(data.values.rows() - 1, first.size() - 1).transpose().eval();
    } else if (std::ssize(columns) < fewestValues && first == Vector(first.array().abs().floor())) {
        throw InputError(data.source + ": needs a header that names its columns, such as a,b,m,n,value.");
    }
    data.channels = {.labels = Matrix(data.values.rows(), 0), .complex = (data.values.imag().array().abs() > 0).any()};
    return data;
}

} // namespace lenz::csv
