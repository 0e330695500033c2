#include "table.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lenz::cli {

void printTable(const Table& rows, const std::string& indent) {
    std::vector<std::size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t j = 0; j < row.size(); ++j) widths[j] = std::max(widths[j], row[j].size());
    }
    for (const auto& row : rows) {
        std::string line = indent;
        for (std::size_t j = 0; j < row.size(); ++j) line += fmt::format("{:{}}  ", row[j], widths[j]);
        fmt::print("{}\n", line.substr(0, line.find_last_not_of(' ') + 1));
    }
}

} // namespace lenz::cli
