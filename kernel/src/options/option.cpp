#include <lenz/option.hpp>

#include <fmt/format.h>

#include <cmath>

namespace lenz {
namespace {

Option declare(Option::Type type, std::string name, std::string help, std::string unit = {},
               std::vector<Option> parts = {}, std::string key = {}) {
    return {.type = type,
            .name = std::move(name),
            .help = std::move(help),
            .unit = std::move(unit),
            .parts = std::move(parts),
            .key = std::move(key)};
}

Option withFallback(const Option& option, std::string json) {
    Option result = option.optional();
    result.fallback = std::move(json);
    return result;
}

std::string limitsOf(const Option& option) {
    const bool below = std::isfinite(option.minimum);
    if (below && std::isfinite(option.maximum)) {
        return fmt::format(option.minimumExcluded ? fmt::runtime(" above {} and up to {}")
                                                  : fmt::runtime(" from {} to {}"),
                           option.minimum, option.maximum);
    }
    if (!below) return "";
    return fmt::format(" {} {}", option.minimumExcluded ? "above" : "of at least", option.minimum);
}

std::string lengthOf(const Option& list) {
    if (list.minimum == list.maximum) return fmt::format(" of {}", list.minimum);
    if (list.maximum < std::numeric_limits<int>::max()) return fmt::format(" of {} to {}", list.minimum, list.maximum);
    return list.minimum > 0 ? fmt::format(" of {} or more", list.minimum) : "";
}

} // namespace

Option Option::optional() const {
    Option result = *this;
    result.required = false;
    return result;
}

Option Option::byDefault(bool value) const { return withFallback(*this, value ? "true" : "false"); }
Option Option::byDefault(int value) const { return withFallback(*this, fmt::to_string(value)); }
Option Option::byDefault(double value) const { return withFallback(*this, fmt::to_string(value)); }
Option Option::byDefault(const char* text) const { return withFallback(*this, fmt::format("\"{}\"", text)); }
Option Option::withDefaults() const { return withFallback(*this, "{}"); }

Option Option::positive() const {
    Option result = atLeast(0);
    result.minimumExcluded = true;
    return result;
}

Option Option::atLeast(double lowest) const { return between(lowest, maximum); }

Option Option::between(double lowest, double highest) const {
    Option result = *this;
    result.minimum = lowest;
    result.maximum = highest;
    return result;
}

Option Option::list(int shortest, int longest) const {
    return declare(Type::List, name, help, unit, {*this}).between(shortest, longest);
}

Option Option::oneOrList() const { return declare(Type::Either, name, help, unit, {*this, list()}); }

Option Option::map() const { return declare(Type::Map, name, help, unit, {*this}); }

bool Option::allows(double value) const {
    return (minimumExcluded ? value > minimum : value >= minimum) && value <= maximum;
}

std::string Option::rule() const {
    std::vector<std::string> alternatives;
    switch (type) {
    case Type::Boolean: return "true or false";
    case Type::Integer: return "a whole number" + limitsOf(*this);
    case Type::Number: return "a number" + limitsOf(*this);
    case Type::ComplexNumber: return "a number" + limitsOf(*this) + ", or {re, im}";
    case Type::Text: return choices.empty() ? "a text" : fmt::format("\"{}\"", fmt::join(choices, "\" or \""));
    case Type::Path: return "a path";
    case Type::List: return fmt::format("a list{}, each {}", lengthOf(*this), parts.front().rule());
    case Type::Object: return "an object";
    case Type::Map: return "an object of names, each " + parts.front().rule();
    case Type::Tagged: return fmt::format("an object with a \"{}\"", key);
    case Type::Component: return fmt::format("a type of {}, or an object with a \"type\"", key);
    case Type::Either:
        for (const Option& part : parts) alternatives.push_back(part.rule());
        return fmt::format("{}", fmt::join(alternatives, "; or "));
    case Type::Any: break;
    }
    return "any JSON";
}

namespace option {

using Type = Option::Type;

Option boolean(std::string name, std::string help) { return declare(Type::Boolean, std::move(name), std::move(help)); }
Option integer(std::string name, std::string help) { return declare(Type::Integer, std::move(name), std::move(help)); }
Option text(std::string name, std::string help) { return declare(Type::Text, std::move(name), std::move(help)); }
Option path(std::string name, std::string help) { return declare(Type::Path, std::move(name), std::move(help)); }
Option any(std::string name, std::string help) { return declare(Type::Any, std::move(name), std::move(help)); }

Option number(std::string name, std::string unit, std::string help) {
    return declare(Type::Number, std::move(name), std::move(help), std::move(unit));
}

Option complex(std::string name, std::string unit, std::string help) {
    return declare(Type::ComplexNumber, std::move(name), std::move(help), std::move(unit));
}

Option choice(std::string name, std::string help, std::vector<std::string> choices) {
    Option result = text(std::move(name), std::move(help));
    result.choices = std::move(choices);
    return result;
}

Option object(std::string name, std::string help, std::vector<Option> members) {
    return declare(Type::Object, std::move(name), std::move(help), {}, std::move(members));
}

Option either(std::string name, std::string help, std::vector<Option> alternatives) {
    return declare(Type::Either, std::move(name), std::move(help), {}, std::move(alternatives));
}

Option tagged(std::string name, std::string help, std::string key, std::vector<Option> objects) {
    return declare(Type::Tagged, std::move(name), std::move(help), {}, std::move(objects), std::move(key));
}

Option component(std::string name, std::string help, std::string_view kind) {
    return declare(Type::Component, std::move(name), std::move(help), {}, {}, std::string(kind));
}

} // namespace option
} // namespace lenz
