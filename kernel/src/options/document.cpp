#include "document.hpp"

#include <lenz/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace lenz {
namespace {

constexpr int deepestNesting = 64;
constexpr std::size_t deepestInclude = 16;

/// Objects merge member by member, unless they are components of different types. Anything else replaces.
void mergeInto(Json& base, const Json& top) {
    const bool bothObjects = base.is_object() && top.is_object();
    if (!bothObjects || (base.contains("type") && top.contains("type") && base["type"] != top["type"])) {
        base = top;
        return;
    }
    for (const auto& member : top.items()) mergeInto(base[member.key()], member.value());
}

/// Records where values come from, and replaces each "include" by the files that it names.
class Includer {
public:
    explicit Includer(Document& document) : document_(document) {}

    Json expand(Json value, const std::string& place, const Origin& origin) {
        Json merged;
        if (value.is_object() && value.contains("include")) {
            const Json names = value["include"].is_array() ? value["include"] : Json::array({value["include"]});
            for (const Json& name : names) mergeInto(merged, include(name, place, origin));
            value.erase("include");
        }
        document_.origins[place] = origin;
        if (value.is_object()) {
            for (const auto& member : value.items()) {
                member.value() = expand(member.value(), memberPlace(place, member.key()), origin);
            }
        } else if (value.is_array()) {
            for (std::size_t i = 0; i < value.size(); ++i) value[i] = expand(value[i], itemPlace(place, i), origin);
        }
        mergeInto(merged, value);
        return merged;
    }

private:
    Json include(const Json& name, const std::string& place, const Origin& origin) {
        const std::string where = fmt::format("{}: {}", origin.name, memberPlace(place, "include"));
        if (!name.is_string()) throw InputError(where + ": must be a path or a list of paths.");
        const std::filesystem::path file = std::filesystem::weakly_canonical(origin.folder / name.get<std::string>());
        if (!exists(file)) throw InputError(fmt::format("{}: there is no file {}.", where, file.string()));
        if (std::ranges::count(open_, file) > 0 || open_.size() == deepestInclude) {
            throw InputError(fmt::format("{}: {} includes itself, or lies more than {} includes deep.", where,
                                         name.dump(), deepestInclude));
        }
        const Json content = parseStrictly(readText(file), file.string());
        if (!content.is_object()) throw InputError(file.string() + ": an included file must hold an object.");
        document_.inputs.push_back(file);
        open_.push_back(file);
        Json expanded = expand(content, place, {file.string(), file.parent_path()});
        open_.pop_back();
        return expanded;
    }

    Document& document_;
    std::vector<std::filesystem::path> open_;
};

} // namespace

Json parseStrictly(const std::string& text, const std::string& source) {
    std::vector<std::set<std::string>> keys;
    const auto inspect = [&](int depth, Json::parse_event_t event, Json& value) {
        if (depth > deepestNesting) throw InputError(fmt::format("{}: nested deeper than {}.", source, deepestNesting));
        if (event == Json::parse_event_t::object_start) keys.emplace_back();
        if (event == Json::parse_event_t::object_end) keys.pop_back();
        if (event == Json::parse_event_t::key && !keys.back().insert(value.get<std::string>()).second) {
            throw InputError(fmt::format("{}: the key {} is repeated in one object.", source, value.dump()));
        }
        return true;
    };
    try {
        return Json::parse(text, inspect, true, true);
    } catch (const Json::exception& error) {
        const std::string_view message = error.what();
        const std::size_t line = message.find("line ");
        if (line != std::string_view::npos) throw InputError(fmt::format("{}, {}.", source, message.substr(line)));
        throw InputError(fmt::format("{}: {}.", source, message.substr(message.find(']') + 2)));
    }
}

Json adopt(Document& document, const Json& value, const std::string& place, const Origin& origin) {
    return Includer(document).expand(value, place, origin);
}

std::string memberPlace(const std::string& place, const std::string& name) {
    return place.empty() ? name : place + "." + name;
}

std::string itemPlace(const std::string& place, std::size_t index) { return fmt::format("{}[{}]", place, index); }

Origin Document::origin(std::string place) const {
    while (!place.empty() && !origins.contains(place)) {
        const std::size_t cut = place.find_last_of(".[");
        place.resize(cut == std::string::npos ? 0 : cut);
    }
    const auto found = origins.find(place);
    return found == origins.end() ? Origin{"defaults", {}} : found->second;
}

InputError Document::error(const std::string& place, const std::string& message) const {
    return InputError(fmt::format("{}: {}{}{}", origin(place).name, place, place.empty() ? "" : ": ", message));
}

Document parseDocument(const std::string& text, const Origin& origin) {
    Document document;
    document.json = adopt(document, parseStrictly(text, origin.name), "", origin);
    return document;
}

Document readDocument(const std::filesystem::path& file) {
    const std::filesystem::path whole = std::filesystem::absolute(file);
    Document document = parseDocument(readText(file), {file.string(), whole.parent_path()});
    document.inputs.insert(document.inputs.begin(), whole.lexically_normal());
    return document;
}

} // namespace lenz
