#pragma once

#include <lenz/sdk/tokens.hpp>

namespace lenz::tokens {

/// Where the data of a table begin, and what stands above them.
struct Heading {
    /// The header is the last row of words above the data, or else a comment of the right width. A row of units under
    /// it joins it.
    explicit Heading(const std::vector<Line>& lines);

    char separator;
    Row names;             ///< Empty if there is no header.
    std::size_t firstData; ///< Past the lines, if none holds data.
};

} // namespace lenz::tokens
