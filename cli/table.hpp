#pragma once

#include <string>
#include <vector>

namespace lenz::cli {

using Table = std::vector<std::vector<std::string>>;

/// Prints rows with their columns aligned.
void printTable(const Table& rows, const std::string& indent = "");

} // namespace lenz::cli
