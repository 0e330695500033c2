#include "option_schema.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace lenz::cli {
namespace {

using Type = Option::Type;

Json pointerTo(const std::string& definition) { return {{"$ref", "#/$defs/" + definition}}; }

/// The schemas of the forms that the member `key` selects by name.
template <class Schema> Json byTag(const std::string& key, const std::vector<Option>& forms, Schema schemaOf) {
    Json cases = Json::array({true});
    for (const Option& form : forms)
        cases.push_back({{"if", having(key, {{"const", form.name}})}, {"then", schemaOf(form)}});
    return cases;
}

std::vector<std::string> namesIn(const std::vector<Option>& options) {
    std::vector<std::string> names(options.size());
    std::ranges::transform(options, names.begin(), &Option::name);
    return names;
}

Json withLimits(const char* type, const Option& option) {
    Json schema{{"type", type}};
    if (std::isfinite(option.minimum)) schema[option.minimumExcluded ? "exclusiveMinimum" : "minimum"] = option.minimum;
    if (std::isfinite(option.maximum)) schema["maximum"] = option.maximum;
    return schema;
}

/// The declaration of a complex number, as the alternatives that it stands for.
Option spelledOut(Option number) {
    number.type = Type::Number;
    number.name = "re";
    number.required = true;
    number.fallback.clear();
    return option::either("", "",
                          {number, option::object("", "", {number, option::number("im", "", "").byDefault(0)})});
}

Json objectForm(const std::vector<Option>& members) {
    Json properties{{"include", pointerTo("include")}};
    for (const Option& member : members) {
        Json schema = member.required ? formOf(member) : Json{{"anyOf", {formOf(member), {{"type", "null"}}}}};
        schema["description"] = member.unit.empty() ? member.help : fmt::format("{} In {}.", member.help, member.unit);
        if (!member.fallback.empty()) schema["default"] = Json::parse(member.fallback);
        properties[member.name] = schema;
    }
    return {{"type", "object"}, {"properties", properties}, {"additionalProperties", false}};
}

} // namespace

Json having(const std::string& key, const Json& schema) {
    return {{"type", "object"}, {"required", {key}}, {"properties", {{key, schema}}}};
}

Json formOf(const Option& option) {
    switch (option.type) {
    case Type::Boolean: return {{"type", "boolean"}};
    case Type::Integer: return withLimits("integer", option);
    case Type::Number: return withLimits("number", option);
    case Type::ComplexNumber: return formOf(spelledOut(option));
    case Type::Text:
    case Type::Path: return option.choices.empty() ? Json{{"type", "string"}} : Json{{"enum", option.choices}};
    case Type::List: {
        Json list{
            {"type", "array"}, {"items", formOf(option.parts[0])}, {"minItems", static_cast<int>(option.minimum)}};
        if (option.maximum < std::numeric_limits<int>::max()) list["maxItems"] = static_cast<int>(option.maximum);
        return list;
    }
    case Type::Object: return objectForm(option.parts);
    case Type::Map:
        return {{"type", "object"},
                {"properties", {{"include", pointerTo("include")}}},
                {"additionalProperties", formOf(option.parts[0])}};
    case Type::Either: {
        Json alternatives = Json::array();
        for (const Option& part : option.parts) alternatives.push_back(formOf(part));
        return {{"anyOf", alternatives}};
    }
    case Type::Tagged:
        return {{"type", "object"},
                {"properties", {{option.key, {{"enum", namesIn(option.parts)}}}}},
                {"allOf", byTag(option.key, option.parts, [&](Option form) {
                     form.parts.push_back(option::text(option.key, form.help));
                     return formOf(form);
                 })}};
    case Type::Component: return pointerTo(option.key);
    case Type::Any: break;
    }
    return Json::object();
}

Json requirementsOf(const Option& option) {
    const auto unlessIncluded = [](const Json& rules) {
        return Json{{"if", {{"required", {"include"}}}}, {"else", rules}};
    };
    Json rules = Json::object();
    switch (option.type) {
    case Type::ComplexNumber: return requirementsOf(spelledOut(option));
    case Type::Component: return pointerTo("complete-" + option.key);
    case Type::Tagged:
        return unlessIncluded({{"required", {option.key}}, {"allOf", byTag(option.key, option.parts, requirementsOf)}});
    default: break;
    }
    for (const Option& part : option.parts) {
        if (option.type == Type::Object && part.required) rules["required"].push_back(part.name);
        const Json inner = requirementsOf(part);
        if (inner.is_boolean()) continue;
        if (option.type == Type::Object) rules["properties"][part.name] = inner;
        if (option.type == Type::Map) rules["additionalProperties"] = inner;
        if (option.type == Type::List) rules["items"] = inner;
        if (option.type == Type::Either) rules["allOf"].push_back(inner);
    }
    if (rules.empty()) return true;
    return option.type == Type::Object || option.type == Type::Map ? unlessIncluded(rules) : rules;
}

} // namespace lenz::cli
