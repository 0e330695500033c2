#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace lenz {

/// The one declaration of an option. Validation, defaults and `lenz describe` all come from it.
/// Build one with the functions in `lenz::option`; it is required unless made `optional` or given a default.
struct Option {
    enum class Type : std::uint8_t {
        Boolean,
        Integer,
        Number,
        ComplexNumber,
        Text,
        Path,
        List,
        Object,
        Map,
        Either,
        Tagged,
        Component,
        Any
    };

    Type type = Type::Any;
    std::string name;
    std::string help;
    std::string unit;
    bool required = true;
    std::string fallback;                                      ///< The default, as JSON text.
    double minimum = -std::numeric_limits<double>::infinity(); ///< Of a number, or of a list's length.
    double maximum = std::numeric_limits<double>::infinity();
    bool minimumExcluded = false;
    std::vector<std::string> choices;
    std::vector<Option> parts; ///< An object's members, a list's or map's element, or the alternatives.
    std::string key;           ///< A component's kind, or the member that selects a tagged alternative.

    [[nodiscard]] Option optional() const;
    [[nodiscard]] Option byDefault(bool value) const;
    [[nodiscard]] Option byDefault(int value) const;
    [[nodiscard]] Option byDefault(double value) const;
    [[nodiscard]] Option byDefault(const char* text) const;
    /// For an object: when it is absent, each member takes its default.
    [[nodiscard]] Option withDefaults() const;

    [[nodiscard]] Option positive() const;
    [[nodiscard]] Option atLeast(double lowest) const;
    [[nodiscard]] Option between(double lowest, double highest) const;

    /// A list of such values.
    [[nodiscard]] Option list(int shortest = 1, int longest = std::numeric_limits<int>::max()) const;
    /// One such value, or a list of them.
    [[nodiscard]] Option oneOrList() const;
    /// An object with names of the user's choice, each holding such a value.
    [[nodiscard]] Option map() const;

    /// Whether a number, or the length of a list, lies within the limits.
    [[nodiscard]] bool allows(double value) const;
    /// What is allowed, in words: "a number above 0".
    [[nodiscard]] std::string rule() const;
};

namespace option {

[[nodiscard]] Option boolean(std::string name, std::string help);
[[nodiscard]] Option integer(std::string name, std::string help);
[[nodiscard]] Option number(std::string name, std::string unit, std::string help);
/// A number or {"re": 1, "im": 0.2}. Limits apply to the real part.
[[nodiscard]] Option complex(std::string name, std::string unit, std::string help);
[[nodiscard]] Option text(std::string name, std::string help);
[[nodiscard]] Option choice(std::string name, std::string help, std::vector<std::string> choices);
/// An input that must exist, relative to the file that names it.
[[nodiscard]] Option path(std::string name, std::string help);
[[nodiscard]] Option object(std::string name, std::string help, std::vector<Option> members);
/// Alternatives of different JSON types, such as a word or an object.
[[nodiscard]] Option either(std::string name, std::string help, std::vector<Option> alternatives);
/// One of several objects, selected by giving its name in the member `key`.
[[nodiscard]] Option tagged(std::string name, std::string help, std::string key, std::vector<Option> objects);
/// "type" or {"type": "type", ...its options}.
[[nodiscard]] Option component(std::string name, std::string help, std::string_view kind);
/// Any JSON, which its consumer validates with `Options::as`.
[[nodiscard]] Option any(std::string name, std::string help);

} // namespace option
} // namespace lenz
