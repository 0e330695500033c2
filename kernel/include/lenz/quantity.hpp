#pragma once

#include <string>
#include <variant>
#include <vector>

namespace lenz {

/// A named figure for the results.
struct Quantity {
    std::string name;
    std::variant<double, bool, std::string, std::vector<double>> value;
    std::string unit;
};

using Quantities = std::vector<Quantity>;

} // namespace lenz
