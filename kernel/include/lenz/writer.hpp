#pragma once

#include <lenz/results.hpp>

namespace lenz {

/// Where results go. Files become visible together, once all are written.
class Folder {
public:
    virtual ~Folder() = default;

    /// `name` is relative, and may have a folder in it.
    virtual void write(const std::filesystem::path& name, std::string_view content) = 0;
};

/// Where among the results a method's own files go or, for null, the truth's.
[[nodiscard]] inline std::filesystem::path folderOf(const MethodResult* method) {
    return method != nullptr ? method->name : "truth";
}

/// Writes results in one format.
class Writer {
public:
    static constexpr std::string_view kind = "writer";
    using Context = NoContext;

    virtual ~Writer() = default;

    virtual void write(const Results& results, Folder& folder) const = 0;
};

} // namespace lenz
