#include "catalogue.hpp"
#include "commands.hpp"
#include "option_schema.hpp"

#include <lenz/version.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace lenz::cli {
namespace {

/// A component is its type's name or, as it must be if the type requires options, an object tagged with that name.
void defineKind(Json& definitions, const std::string& kind, const std::vector<ComponentType>& types) {
    Option tagged = option::tagged(kind, "", "type", {});
    std::vector<std::string> names;
    std::vector<std::string> demanding;
    for (const ComponentType& type : types) {
        tagged.parts.push_back(option::object(type.name, type.summary, type.options));
        names.push_back(type.name);
        if (std::ranges::any_of(type.options, &Option::required)) demanding.push_back(type.name);
    }
    definitions[kind] = {{"anyOf", {{{"enum", names}}, formOf(tagged)}}};
    definitions["complete-" + kind] = {{"allOf", {{{"not", {{"enum", demanding}}}}, requirementsOf(tagged)}}};
}

/// A kind that an option names must be defined, even if no type of it is installed.
void addKindsIn(const std::vector<Option>& options, Catalogue& catalogue) {
    for (const Option& option : options) {
        if (option.type == Option::Type::Component) catalogue.try_emplace(option.key);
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
        if (materials != model.options.end() && materials->type == Option::Type::Map)
            all["allOf"].push_back(materialRule(model.name, *materials));
    }
    all["$defs"]["include"] = formOf(option::path("include", "").oneOrList());
    all["$defs"]["include"]["description"] = "Files whose members this object starts from.";
    for (const auto& [kind, types] : catalogue) defineKind(all["$defs"], kind, types);
    fmt::print("{}\n", all.dump(1));
    return exitDone;
}

} // namespace lenz::cli
