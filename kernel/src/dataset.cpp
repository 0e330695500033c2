#include <lenz/checked.hpp>
#include <lenz/registry.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace lenz {

std::optional<Index> Channels::column(std::string_view name) const {
    const auto found = std::ranges::find(columns, name);
    if (found == columns.end()) return std::nullopt;
    return found - columns.begin();
}

InputError Dataset::error(Index channel, std::string_view column, const std::string& message) const {
    const std::string row =
        lines.empty() ? fmt::format("value {}", channel + 1) : fmt::format("line {}", lines[channel]);
    return InputError(fmt::format("{}, {}{}{}: {}", source, row, column.empty() ? "" : ", column ", column, message));
}

std::shared_ptr<const Reader> checked::readerFor(const Registry& registry, const Options& file, const Options& format) {
    if (format.given()) return registry.create<Reader>(format);
    const std::vector<std::string> formats = registry.defaults(Reader::kind);
    for (const std::string& name : formats) {
        auto reader = registry.createNamed<Reader>(name);
        if (Guard(*reader)([&] { return reader->recognizes(file.path()); })) return reader;
    }
    throw file.error(fmt::format("{} is in none of the known formats ({}).", file.text(), fmt::join(formats, ", ")));
}

Dataset readDataset(const Registry& registry, const Options& file, const Options& format) {
    return checked::read(*checked::readerFor(registry, file, format), file.path());
}

} // namespace lenz
