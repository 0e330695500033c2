#include "document.hpp"

#include <lenz/text.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz {
namespace {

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
                member.value() = expand(std::move(member.value()), memberPlace(place, member.key()), origin);
            }
        } else if (value.is_array()) {
            for (std::size_t i = 0; i < value.size(); ++i) {
                if (value[i].is_structured()) value[i] = expand(std::move(value[i]), itemPlace(place, i), origin);
            }
        }
        if (merged.is_null()) return value;
        mergeInto(merged, value);
        return merged;
    }

private:
    Json include(const Json& name, const std::string& place, const Origin& origin) {
        const std::string where = fmt::format("{}: {}", origin.name, memberPlace(place, "include"));
        if (!name.is_string()) throw InputError(where + ": must be a path or a list of paths.");
        const std::filesystem::path written = origin.folder / name.get<std::string>();
        std::error_code failure;
        const std::filesystem::path file = canonical(written, failure);
        if (failure || !is_regular_file(file))
            throw InputError(fmt::format("{}: there is no file {}.", where, written.lexically_normal().string()));
        if (std::ranges::count(open_, file) > 0)
            throw InputError(fmt::format("{}: {} includes itself.", where, file.string()));
        limits::check(where, static_cast<double>(open_.size() + 1), limits::includeDepth);
        limits::check(where, ++count_, limits::includes);
        limits::check(where, bytes_ += static_cast<double>(file_size(file)), limits::pipelineBytes);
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
    double count_ = 0;
    double bytes_ = 0;
};

} // namespace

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
    const std::string bytes = readBytes(file, static_cast<std::size_t>(limits::pipelineBytes.most) + 1);
    limits::check(file.string(), static_cast<double>(bytes.size()), limits::pipelineBytes);
    Document document = parseDocument(decodeText(bytes, file.string()), {file.string(), whole.parent_path()});
    document.inputs.insert(document.inputs.begin(), whole.lexically_normal());
    return document;
}

} // namespace lenz
