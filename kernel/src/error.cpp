#include <lenz/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

namespace lenz {
namespace {

/// Insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`, whatever their case.
std::size_t editDistance(std::string_view a, std::string_view b) {
    const auto same = [&](std::size_t i, std::size_t j) {
        return std::tolower(static_cast<unsigned char>(a[i - 1])) == std::tolower(static_cast<unsigned char>(b[j - 1]));
    };
    std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
    for (std::size_t i = 0; i <= a.size(); ++i) {
        for (std::size_t j = 0; j <= b.size(); ++j) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (same(i, j) ? 0 : 1)});
            if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
                cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a.size()][b.size()];
}

} // namespace

std::string suggest(std::string_view name, const std::vector<std::string>& known) {
    if (known.empty()) return "There are none.";
    const auto distance = [&](const std::string& candidate) { return editDistance(name.substr(0, 100), candidate); };
    const std::string& nearest = *std::ranges::min_element(known, {}, distance);
    if (distance(nearest) <= std::max<std::size_t>(1, nearest.size() / 3)) {
        return fmt::format("Did you mean \"{}\"?", nearest);
    }
    return fmt::format("Choose from: {}.", fmt::join(known, ", "));
}

} // namespace lenz
