#include "recording.hpp"

#include <lenz/sdk/constants.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

namespace lenz::loops {
namespace {

/// What a column may be called, in lower case.
using Names = std::vector<std::string>;
const Names timeNames{"time", "t", "time_s", "t_s"};
const Names frequencyNames{"frequency", "f", "frequency_hz", "f_hz"};
const Names fieldNames{"h", "h_a_per_m"};
const Names densityNames{"b", "b_t"};
const Names polarizationNames{"j", "j_t"};
const Names currentNames{"current", "current_a"};
const Names voltageNames{"voltage", "voltage_v"};

Vector columnOf(const TextTable& table, const Names& names) {
    const auto found = std::ranges::find_first_of(names, table.header());
    return found == names.end() ? Vector() : table.required(*found);
}

} // namespace

std::vector<Option> Recording::options() {
    return {option::number("area", "m²", "The section over which B is the mean. For files with B or J.")
                .positive()
                .optional(),
            option::integer("drive_turns", "Of the winding that carries the current.").atLeast(1).optional(),
            option::number("length", "m", "Of the magnetic path under that winding.").positive().optional(),
            option::integer("sense_turns", "Of the winding that gives the voltage.").atLeast(1).optional()};
}

bool Recording::isAnnouncedBy(const std::vector<std::string>& header) {
    const auto has = [&](const Names& names) { return std::ranges::find_first_of(names, header) != names.end(); };
    return !has({"value", "re"}) && ((has(fieldNames) && (has(densityNames) || has(polarizationNames))) ||
                                     (has(timeNames) && has(currentNames) && has(voltageNames)));
}

Recording::Recording(const TextTable& table, const std::string& source, const Options& options)
    : time(columnOf(table, timeNames)), frequency(columnOf(table, frequencyNames)),
      induction(columnOf(table, {"induction"})), field(columnOf(table, fieldNames)),
      flux(columnOf(table, densityNames)) {
    const auto setting = [&](const char* name, const char* purpose) {
        if (options[name].given()) return options[name].number();
        throw InputError(fmt::format(R"({}: to get {}, give data.format as {{"type": "loops", "{}": ...}}.)", source,
                                     purpose, name));
    };
    if (field.size() == 0) {
        field = columnOf(table, currentNames);
        if (field.size() == 0) throw InputError(source + ": loops need the column \"H\" or \"current\".");
        field *= setting("drive_turns", "H from the current") / setting("length", "H from the current"); // Ampère.
    }
    if (flux.size() == 0) {
        flux = columnOf(table, polarizationNames);
        if (flux.size() > 0) flux += vacuumPermeability * field;
    }
    if (flux.size() > 0) {
        flux *= setting("area", "the flux from B");
        return;
    }
    flux = columnOf(table, voltageNames);
    if (flux.size() == 0) throw InputError(source + ": loops need the column \"B\", \"J\" or \"voltage\".");
    if (time.size() == 0) throw InputError(source + ": a voltage needs the column \"time\".");
    flux /= setting("sense_turns", "the flux from the voltage"); // Faraday.
    rate = true;
}

} // namespace lenz::loops
