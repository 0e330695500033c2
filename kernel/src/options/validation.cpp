#include "document.hpp"

#include <lenz/registry.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz {
namespace {

using Type = Option::Type;

/// Whether the value has the JSON type that the option calls for.
bool hasForm(const Json& value, const Option& option) {
    switch (option.type) {
    case Type::Boolean: return value.is_boolean();
    case Type::Integer:
    case Type::Number: return value.is_number();
    case Type::ComplexNumber: return value.is_number() || value.is_object();
    case Type::Text:
    case Type::Path: return value.is_string();
    case Type::List: return value.is_array();
    case Type::Object:
    case Type::Map:
    case Type::Tagged: return value.is_object();
    case Type::Component: return value.is_string() || value.is_object();
    case Type::Either:
        return std::ranges::any_of(option.parts, [&](const Option& part) { return hasForm(value, part); });
    case Type::Any: break;
    }
    return true;
}

std::vector<std::string> namesOf(const std::vector<Option>& options) {
    std::vector<std::string> names(options.size());
    std::ranges::transform(options, names.begin(), &Option::name);
    return names;
}

class Validator {
public:
    explicit Validator(Document& document) : document_(document) {}

    Json resolve(const Json& value, const std::string& place, const Option& option) {
        if (!hasForm(value, option)) throw broken(value, place, option);
        switch (option.type) {
        case Type::Integer:
        case Type::Number:
        case Type::ComplexNumber: return number(value, place, option);
        case Type::Text: return choice(value, place, option.choices);
        case Type::Path: return path(value, place);
        case Type::List: return list(value, place, option);
        case Type::Object: return object(value, place, option.parts, "");
        case Type::Map: return map(value, place, option.parts.front());
        case Type::Tagged: return tagged(value, place, option);
        case Type::Component: return component(value.is_string() ? Json{{"type", value}} : value, place, option.key);
        case Type::Either:
            return resolve(value, place, *std::ranges::find_if(option.parts, [&](const Option& part) {
                               return hasForm(value, part);
                           }));
        case Type::Boolean:
        case Type::Any: break;
        }
        return value;
    }

private:
    InputError broken(const Json& value, const std::string& place, const Option& option) const {
        constexpr std::size_t longest = 60;
        std::string shown = value.dump(-1, ' ', true, Json::error_handler_t::replace);
        if (shown.size() > longest) shown = shown.substr(0, longest) + "...";
        return document_.error(place, fmt::format("is {}, but must be {}.", shown, option.rule()));
    }

    Json number(const Json& value, const std::string& place, const Option& option) {
        if (value.is_object()) {
            Option real = option::number("re", option.unit, "The real part.").between(option.minimum, option.maximum);
            real.minimumExcluded = option.minimumExcluded;
            return object(value, place, {real, option::number("im", option.unit, "").byDefault(0)}, "");
        }
        const auto amount = value.get<double>();
        const bool whole = amount == std::floor(amount) && std::abs(amount) <= std::numeric_limits<int>::max();
        if (!option.allows(amount) || (option.type == Type::Integer && !whole)) throw broken(value, place, option);
        return value;
    }

    Json choice(const Json& value, const std::string& place, const std::vector<std::string>& choices) const {
        const auto word = value.get<std::string>();
        const auto dumped = [&](Json::error_handler_t handler) { return value.dump(-1, ' ', false, handler); };
        if (dumped(Json::error_handler_t::replace) != dumped(Json::error_handler_t::ignore))
            throw document_.error(place, "is not valid UTF-8.");
        if (choices.empty() || std::ranges::count(choices, word) > 0) return value;
        throw document_.error(place, fmt::format("unknown choice \"{}\". {}", word, suggest(word, choices)));
    }

    Json path(const Json& value, const std::string& place) {
        std::error_code failure;
        const std::filesystem::path written = document_.origin(place).folder / value.get<std::string>();
        const std::filesystem::path file = std::filesystem::canonical(written, failure);
        if (failure) throw document_.error(place, fmt::format("{}: {}.", written.string(), failure.message()));
        if (!is_directory(file)) document_.inputs.push_back(file);
        return file.string();
    }

    Json list(const Json& value, const std::string& place, const Option& option) {
        if (!option.allows(static_cast<double>(value.size()))) throw broken(value, place, option);
        Json result = Json::array();
        for (const Json& item : value)
            result.push_back(resolve(item, itemPlace(place, result.size()), option.parts[0]));
        return result;
    }

    Json map(const Json& value, const std::string& place, const Option& element) {
        Json result = Json::object();
        for (const auto& member : value.items()) {
            result[member.key()] = resolve(member.value(), memberPlace(place, member.key()), element);
        }
        return result;
    }

    Json object(const Json& value, const std::string& place, const std::vector<Option>& members,
                const std::string& type) {
        const std::string owner = type.empty() ? "" : fmt::format(" for \"{}\"", type);
        const std::vector<std::string> names = namesOf(members);
        for (const auto& member : value.items()) {
            if (std::ranges::count(names, member.key()) > 0) continue;
            throw InputError(fmt::format("{}: {}{}unknown option \"{}\"{}. {}",
                                         document_.origin(memberPlace(place, member.key())).name, place,
                                         place.empty() ? "" : ": ", member.key(), owner, suggest(member.key(), names)));
        }
        Json result = Json::object();
        for (const Option& member : members) {
            const std::string inner = memberPlace(place, member.name);
            if (value.contains(member.name) && !value[member.name].is_null()) {
                result[member.name] = resolve(value[member.name], inner, member);
            } else if (!member.fallback.empty()) {
                document_.defaulted.insert(inner);
                result[member.name] = resolve(Json::parse(member.fallback), inner, member);
            } else if (member.required) {
                throw document_.error(
                    place, fmt::format("\"{}\" is required{}: {}. {}", member.name, owner, member.rule(), member.help));
            }
        }
        return result;
    }

    std::string tagOf(const Json& value, const std::string& place, const std::string& key) const {
        if (value.contains(key) && value[key].is_string()) return value[key].get<std::string>();
        throw document_.error(place, fmt::format("needs a \"{}\", as a text.", key));
    }

    Json withTag(const Json& value, const std::string& place, const std::string& key, std::vector<Option> members) {
        members.insert(members.begin(), option::text(key, ""));
        return object(value, place, members, value[key].get<std::string>());
    }

    Json tagged(const Json& value, const std::string& place, const Option& option) {
        const std::string tag = tagOf(value, place, option.key);
        choice(tag, memberPlace(place, option.key), namesOf(option.parts));
        return withTag(value, place, option.key, std::ranges::find(option.parts, tag, &Option::name)->parts);
    }

    Json component(const Json& value, const std::string& place, const std::string& kind) {
        const std::string name = tagOf(value, place, "type");
        std::vector<Option> members;
        try {
            members = document_.registry->type(kind, name).options;
        } catch (const InputError& error) {
            throw document_.error(place, error.what());
        }
        return withTag(value, place, "type", std::move(members));
    }

    Document& document_;
};

} // namespace

std::shared_ptr<const Document> validate(const Document& written, const Json& value, const std::string& place,
                                         const Option& declaration) {
    auto result = std::make_shared<Document>(Document{{}, written.origins, written.inputs, written.registry});
    result->json = Validator(*result).resolve(value, place, declaration);
    return result;
}

} // namespace lenz
