#pragma once

#include <lenz/options.hpp>
#include <lenz/sdk/table.hpp>

namespace lenz::loops {

/// The columns of a file of loops, one row for each sample. Those that the file lacks are empty.
struct Recording {
    Vector time;
    Vector frequency;
    Vector induction;
    Vector field; ///< H at the surface, A/m.
    Vector flux;  ///< Wb, or its rate in V if `rate` is set.
    bool rate = false;

    [[nodiscard]] static std::vector<Option> options();

    /// Whether the start of a file has the header of such a table.
    [[nodiscard]] static bool isAnnouncedBy(const std::vector<std::string>& header);

    Recording(const TextTable& table, const std::string& source, const Options& options);
};

} // namespace lenz::loops
