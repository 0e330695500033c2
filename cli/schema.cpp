// An object with an "include" may leave anything to the included file, at any depth. So the schema has two parts: the
// form of what is written, which always holds, and what must be written, which ends at such an object.

#include "catalogue.hpp"
#include "commands.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace lenz::cli {
namespace {

using Type = Option::Type;

Json pointerTo(const std::string& definition) { return {{"$ref", "#/$defs/" + definition}}; }

/// Holds for an object whose member `key` meets `schema`.
Json having(const std::string& key, const Json& schema) {
    return {{"type", "object"}, {"required", {key}}, {"properties", {{key, schema}}}};
}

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

Json formOf(const Option& option);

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

/// `true` if there are none.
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

/// A component is its type's name or, as it must be if the type requires options, an object tagged with that name.
void defineKind(Json& definitions, const std::string& kind, const std::vector<ComponentType>& types) {
    Option tagged = option::tagged(kind, "", "type", {});
    std::vector<std::string> demanding;
    for (const ComponentType& type : types) {
        tagged.parts.push_back(option::object(type.name, type.summary, type.options));
        if (std::ranges::any_of(type.options, &Option::required)) demanding.push_back(type.name);
    }
    definitions[kind] = {{"anyOf", {{{"enum", namesIn(tagged.parts)}}, formOf(tagged)}}};
    definitions["complete-" + kind] = {{"allOf", {{{"not", {{"enum", demanding}}}}, requirementsOf(tagged)}}};
}

/// A kind that an option names must be defined, even if no type of it is installed.
void addKindsIn(const std::vector<Option>& options, Catalogue& catalogue) {
    for (const Option& option : options) {
        if (option.type == Type::Component) catalogue.try_emplace(option.key);
        addKindsIn(option.parts, catalogue);
    }
}

/// An inclusion's material has the form of the model's own, unless another model simulates the data.
Json materialRule(const std::string& model, const Option& materials) {
    Json rule{{"if", having("model", having("type", {{"const", model}}))}};
    rule["if"]["not"] = having("data", having("model", true));
    rule["then"]["/properties/truth/properties/inclusions/items/properties/material"_json_pointer] =
        formOf(materials.parts[0]);
    return rule;
}

} // namespace

int schema(const Registry& registry) {
    const Option pipeline = pipelineWithShapes();
    Catalogue catalogue = loadCatalogue(registry);
    addKindsIn(pipeline.parts, catalogue);
    for (const auto& [kind, types] : catalogue) {
        for (const ComponentType& type : types) addKindsIn(type.options, catalogue);
    }

    Json all{{"$schema", "https://json-schema.org/draft/2020-12/schema"},
             {"title", fmt::format("A pipeline of Lenz {}", version())},
             {"allowComments", true}};
    all.update(formOf(pipeline));
    all["allOf"].push_back(requirementsOf(pipeline));
    for (const ComponentType& model : catalogue[std::string(ForwardModel::kind)]) {
        const auto materials = std::ranges::find(model.options, "materials", &Option::name);
        if (materials != model.options.end() && materials->type == Type::Map)
            all["allOf"].push_back(materialRule(model.name, *materials));
    }
    all["$defs"]["include"] = formOf(option::path("include", "").oneOrList());
    all["$defs"]["include"]["description"] = "Files whose members this object starts from.";
    for (const auto& [kind, types] : catalogue) defineKind(all["$defs"], kind, types);
    fmt::print("{}\n", all.dump(1));
    return exitDone;
}

} // namespace lenz::cli
