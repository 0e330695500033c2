#pragma once

#include <lenz/error.hpp>
#include <lenz/option.hpp>

#include <nlohmann/json_fwd.hpp>

#include <complex>
#include <filesystem>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace lenz {

using Json = nlohmann::ordered_json;
struct Document;

/// A validated value in a pipeline, with defaults filled in, that knows where the user wrote it. Cheap to copy.
class Options {
public:
    /// An absent value.
    Options() = default;
    Options(std::shared_ptr<const Document> document, const Json* value, std::string place);

    /// False for an optional value that was left out.
    [[nodiscard]] bool given() const { return value_ != nullptr; }
    [[nodiscard]] Options operator[](const std::string& member) const;

    [[nodiscard]] bool boolean() const;
    [[nodiscard]] int integer() const;
    [[nodiscard]] double number() const;
    [[nodiscard]] double numberOr(double fallback) const { return given() ? number() : fallback; }
    [[nodiscard]] std::complex<double> complex() const;
    [[nodiscard]] std::string text() const;
    [[nodiscard]] std::filesystem::path path() const { return text(); }

    /// A list's elements. A single value counts as a list of one, and an absent one as empty.
    [[nodiscard]] std::vector<Options> items() const;
    [[nodiscard]] std::vector<double> numbers() const;
    [[nodiscard]] std::vector<std::pair<std::string, Options>> members() const;

    [[nodiscard]] bool isText() const;
    [[nodiscard]] bool isList() const;
    [[nodiscard]] bool isObject() const;
    [[nodiscard]] const Json& json() const;

    /// Validates a value that was declared as `option::any`.
    [[nodiscard]] Options as(const Option& declaration) const;

    /// The whole text that this is part of, with further settings like "a.b.0.c=VALUE", validated anew. Their paths are
    /// relative to the working directory or, if `place` is given, to the file in which that part was written.
    [[nodiscard]] Options with(const std::vector<std::string>& settings, const Option& declaration,
                               const std::string& place = "") const;

    /// The files that the whole text was read from, and those that it names.
    [[nodiscard]] std::vector<std::filesystem::path> inputs() const;

    /// As `json`, without the defaults that were filled in, and so the same in every release. Null if nothing is left.
    [[nodiscard]] Json written() const;

    /// An error to throw: "tank.json: mesh.radius: `message`".
    [[nodiscard]] InputError error(const std::string& message) const;

private:
    std::shared_ptr<const Document> document_;
    const Json* value_ = nullptr;
    std::string place_;
};

/// On one line, or indented by so many spaces. Bytes that are not UTF-8 are replaced.
[[nodiscard]] std::string jsonText(const Json& value, int indent = -1);

/// The context of a kind whose components need nothing but their options.
struct NoContext {};

} // namespace lenz
