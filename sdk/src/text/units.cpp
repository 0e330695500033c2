#include <lenz/sdk/tokens.hpp>

#include <lenz/sdk/constants.hpp>

#include <map>

namespace lenz::tokens {
namespace {

std::map<std::string, Unit> knownUnits() {
    const std::map<std::string, double> prefixes{{"f", 1e-15}, {"p", 1e-12},     {"n", 1e-9},
                                                 {"u", 1e-6},  {"\u00B5", 1e-6}, {"\u03BC", 1e-6},
                                                 {"m", 1e-3},  {"", 1},          {"k", 1e3}};
    std::map<std::string, Unit> units{{"", {}},
                                      {"-", {}},
                                      {"1", {}},
                                      {"%", {"", 0.01}},
                                      {"deg", {"°"}},
                                      {"degrees", {"°"}},
                                      {"°", {"°"}},
                                      {"rad", {"°", 1 / radiansPerDegree}},
                                      {"mrad", {"°", 1e-3 / radiansPerDegree}},
                                      {"cm", {"m", 1e-2}},
                                      {"ft", {"m", 0.3048}},
                                      {"GHz", {"Hz", 1e9}}};
    const auto add = [&](const std::string& spelling, const std::string& base, bool millions) {
        for (const auto& [prefix, factor] : prefixes) units[prefix + spelling] = {base, factor};
        if (millions) units["M" + spelling] = {base, 1e6};
    };
    // Only some units come in millions, so a capital M on any other is a milli that lost its case.
    for (const char* ohms : {"\u03A9", "\u2126", "Ohm", "Ohms", "V/A"}) add(ohms, "Ω", true);
    for (const char* ohmMetres :
         {"\u03A9m", "\u03A9·m", "Ohmm", "Ohm.m", "Ohm*m", "Ohm-m", "Ohm m", "\u03A9 m", "\u03A9.m"})
        add(ohmMetres, "Ω·m", false);
    for (const char* base : {"Hz", "S/m"}) add(base, base, true);
    for (const char* base : {"m", "s", "V", "A", "F", "H", "Wb", "T", "S", "V/m", "A/m"}) add(base, base, false);
    return units;
}

} // namespace

std::optional<Unit> parseUnit(const std::string& text) {
    static const std::map<std::string, Unit> units = knownUnits();
    if (units.contains(text)) return units.at(text);
    std::optional<Unit> found;
    for (const auto& [name, unit] : units) {
        if (lowered(name) != lowered(text)) continue;
        if (found && found->factor != unit.factor) return std::nullopt;
        found = unit;
    }
    return found;
}

} // namespace lenz::tokens
