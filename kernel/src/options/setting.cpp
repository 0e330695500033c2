#include "document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

namespace lenz {
namespace {

/// A list's element, by its number or by its "name".
std::optional<std::size_t> findItem(const Json& list, const std::string& step) {
    for (std::size_t i = 0; i < list.size(); ++i) {
        const bool named = list[i].is_object() && list[i].contains("name") && list[i]["name"] == step;
        if (named || step == std::to_string(i)) return i;
    }
    return std::nullopt;
}

std::string nameHint(const Json& list, const std::string& step) {
    std::vector<std::string> names;
    for (const Json& item : list) {
        if (item.contains("name") && item["name"].is_string()) names.push_back(item["name"]);
    }
    return names.empty() ? "" : " " + suggest(step, names);
}

void assign(Document& document, Json& node, const std::string& place, std::string_view steps, const Json& value,
            const Origin& origin) {
    const std::size_t dot = steps.find('.');
    const std::string step(steps.substr(0, dot));
    const bool last = dot == std::string_view::npos;
    const bool removing = value.is_null();
    Json* child = nullptr;
    std::string childPlace;
    if (node.is_array()) {
        const std::optional<std::size_t> found = findItem(node, step);
        if (removing && found && last) node.erase(*found);
        if (removing && (!found || last)) return;
        if (!found && step != std::to_string(node.size())) {
            throw InputError(fmt::format("{}: {} has {} elements, counted from 0, and none is \"{}\".{}", origin.name,
                                         place, node.size(), step, nameHint(node, step)));
        }
        const std::size_t index = found.value_or(node.size());
        child = &node[index];
        childPlace = itemPlace(place, index);
    } else {
        if (removing && !node.contains(step)) return;
        if (node.is_string()) node = Json{{"type", node}}; // A component in its short form gains an option.
        if (!node.is_object()) node = Json::object();
        if (removing && last) {
            node.erase(step);
            return;
        }
        child = &node[step];
        childPlace = memberPlace(place, step);
    }
    if (last) {
        *child = adopt(document, value, childPlace, origin);
    } else {
        assign(document, *child, childPlace, steps.substr(dot + 1), value, origin);
    }
}

void applySetting(Document& document, const std::string& setting, const Origin& origin) {
    const std::size_t equals = setting.find('=');
    if (equals == 0 || equals == std::string::npos) {
        throw InputError(fmt::format("--set {}: expected PATH=VALUE, such as mesh.radius=0.1.", setting));
    }
    const std::string text = setting.substr(equals + 1);
    const bool isJson = text.starts_with('{') || text.starts_with('[') || Json::accept(text);
    // Messages write an element as "methods[1]", so that form is taken too.
    std::string steps = setting.substr(0, equals);
    std::ranges::replace(steps, '[', '.');
    std::erase(steps, ']');
    limits::check("--set", static_cast<double>(std::ranges::count(steps, '.') + 1), limits::nesting);
    assign(document, document.json, "", steps, isJson ? parseStrictly(text, "--set " + steps) : Json(text), origin);
}

} // namespace

Options settle(Document written, const std::vector<std::string>& settings, const Option& declaration,
               const Origin& origin) {
    for (const std::string& setting : settings) applySetting(written, setting, origin);
    const auto document = validate(written, written.json, "", declaration);
    return {document, &document->json, ""};
}

} // namespace lenz
