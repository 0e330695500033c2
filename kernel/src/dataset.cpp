#include <lenz/checked.hpp>
#include <lenz/registry.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace lenz {

std::optional<Index> Channels::column(std::string_view name) const {
    const auto found = std::ranges::find(columns, name);
    if (found == columns.end()) return std::nullopt;
    return found - columns.begin();
}

std::string Dataset::place(Index channel) const {
    return lines.empty() ? fmt::format("{}, value {}", source, channel + 1)
                         : fmt::format("{}, line {}", source, lines[channel]);
}

InputError Dataset::error(Index channel, std::string_view column, const std::string& message) const {
    return InputError(fmt::format("{}{}{}: {}", place(channel), column.empty() ? "" : ", column ", column, message));
}

Dataset selectRows(Dataset dataset, const std::vector<Index>& rows) {
    dataset.channels.labels = dataset.channels.labels(rows, Eigen::all).eval();
    dataset.values = dataset.values(rows, Eigen::all).eval();
    if (dataset.errors.size() > 0) dataset.errors = dataset.errors(rows, Eigen::all).eval();
    if (dataset.lines.empty()) return dataset;
    const std::vector<int> all = std::exchange(dataset.lines, {});
    for (const Index row : rows) dataset.lines.push_back(all[row]);
    return dataset;
}

std::shared_ptr<const Reader> checked::readerFor(const Registry& registry, const Options& file, const Options& format) {
    if (format.given()) return registry.create<Reader>(format);
    const std::vector<std::string> formats = registry.defaults(Reader::kind);
    std::vector<std::string> candidates;
    for (const std::string& name : formats) {
        if (!candidates.empty() &&
            registry.priority(Reader::kind, name) < registry.priority(Reader::kind, candidates[0]))
            break;
        const auto reader = registry.createNamed<Reader>(name);
        if (Guard(*reader)([&] { return reader->recognizes(file.path()); })) candidates.push_back(name);
    }
    if (candidates.size() == 1) return registry.createNamed<Reader>(candidates[0]);
    if (candidates.empty())
        throw file.error(
            fmt::format("{} is in none of the known formats ({}).", file.text(), fmt::join(formats, ", ")));
    throw file.error(fmt::format("{} could be in any of the formats {}. Name one as \"format\".", file.text(),
                                 fmt::join(candidates, ", ")));
}

Dataset readDataset(const Registry& registry, const Options& file, const Options& format) {
    return checked::read(*checked::readerFor(registry, file, format), file.path());
}

} // namespace lenz
