#pragma once

#include <lenz/limits.hpp>
#include <lenz/options.hpp>

#include <nlohmann/json.hpp>

#include <map>
#include <set>

namespace lenz {

class Registry;

namespace limits {
constexpr Limit pipelineBytes{5e7, "bytes in a pipeline"}; ///< With all that it includes.
constexpr Limit nesting{64, "levels of nesting"};
constexpr Limit keys{1e4, "keys in one object"};
constexpr Limit keyBytes{1000, "bytes in a key"};
constexpr Limit includeDepth{16, "includes within each other"};
constexpr Limit includes{1000, "includes"};
} // namespace limits

/// Where a value was written.
struct Origin {
    std::string name;             ///< For messages.
    std::filesystem::path folder; ///< Relative paths start here.
};

/// JSON, with the origin of each value. A place is a path into it, such as "methods[1].regularizer".
struct Document {
    Json json;
    std::map<std::string, Origin> origins;
    std::vector<std::filesystem::path> inputs;
    const Registry* registry = nullptr;
    std::set<std::string> defaulted; ///< The places that validation filled in.

    /// That of the value, or of the nearest one around it that the user wrote.
    [[nodiscard]] Origin origin(std::string place) const;
    [[nodiscard]] InputError error(const std::string& place, const std::string& message) const;
};

[[nodiscard]] std::string memberPlace(const std::string& place, const std::string& name);
[[nodiscard]] std::string itemPlace(const std::string& place, std::size_t index);

/// Allows comments, and refuses repeated keys.
[[nodiscard]] Json parseStrictly(const std::string& text, const std::string& source);

/// Records the origin of a value that will stand at `place`, and gives it with the files that it includes merged in.
[[nodiscard]] Json adopt(Document& document, const Json& value, const std::string& place, const Origin& origin);

[[nodiscard]] Document parseDocument(const std::string& text, const Origin& origin);
[[nodiscard]] Document readDocument(const std::filesystem::path& file);

/// That of settings, unless they come from a file.
[[nodiscard]] inline Origin commandLine() { return {"--set", std::filesystem::current_path()}; }

/// Applies each "a.b.0.c=VALUE", and then validates the whole.
[[nodiscard]] Options settle(Document written, const std::vector<std::string>& settings, const Option& declaration,
                             const Origin& origin = commandLine());

/// Validates `value`, which stands at `place` in `written`, and gives it as a document with defaults filled in, paths
/// made absolute and components in their long form.
[[nodiscard]] std::shared_ptr<const Document> validate(const Document& written, const Json& value,
                                                       const std::string& place, const Option& declaration);

} // namespace lenz
