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
void dropNumbering(ComplexMatrix& values) {
    const Index count = values.rows() - (std::isnan(values(0).real()) ? 1 : 0);
    const Vector heads = values.col(0).tail(count).real();
    if (count < fewestValues || values.cols() < 2 || (heads[0] != 0 && heads[0] != 1)) return;
    if (((heads.tail(count - 1) - heads.head(count - 1)).array() == 1).all())
        values = values.bottomRightCorner(count, values.cols() - 1).eval();
}

} // namespace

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
    } else if (std::ssize(columns) < fewestValues && first == Vector(first.array().abs().floor())) {
        throw InputError(data.source + ": needs a header that names its columns, such as a,b,m,n,value.");
    }
    data.channels = {.labels = Matrix(data.values.rows(), 0), .complex = (data.values.imag().array().abs() > 0).any()};
    return data;
}

} // namespace lenz::csv
