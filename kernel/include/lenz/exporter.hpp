#pragma once

#include <lenz/writer.hpp>

namespace lenz {

/// Writes a dataset in one format of data file, which the reader of the same name reads back.
class Exporter {
public:
    static constexpr std::string_view kind = "exporter";
    using Context = NoContext;

    virtual ~Exporter() = default;

    /// Whether a file of this name usually has this format. Of several that say so, the highest priority is taken.
    [[nodiscard]] virtual bool suits(const std::filesystem::path& name) const = 0;

    /// Writes the file `name`, an absolute path, and any that must lie beside it. Throws InputError, naming what is
    /// lacking, if the format cannot hold the data, and logs a warning for what it leaves out.
    virtual void write(const Dataset& data, const std::filesystem::path& name, Folder& folder) const = 0;
};

} // namespace lenz
