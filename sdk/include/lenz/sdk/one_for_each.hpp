#pragma once

#include <lenz/options.hpp>

namespace lenz {

/// The items of a list of `count`, or a single value so many times. `reason` ends the error for a list of another
/// length: "the mesh has 16 electrodes".
[[nodiscard]] inline std::vector<Options> oneForEach(const Options& given, std::ptrdiff_t count,
                                                     const std::string& reason) {
    std::vector<Options> items = given.items();
    if (given.isList() && std::ssize(items) != count)
        throw given.error("has " + std::to_string(items.size()) + " values, but " + reason + ".");
    items.resize(count, given);
    return items;
}

} // namespace lenz
