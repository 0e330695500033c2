#include <lenz/guard.hpp>
#include <lenz/order.hpp>
#include <lenz/registry.hpp>

#include <fmt/format.h>

namespace lenz {

Dataset readDataset(const Reader& reader, const std::filesystem::path& file) {
    const Guard guard(reader);
    Dataset dataset = guard([&] { return reader.read(file); });
    if (const std::string flaw = flawIn(dataset); !flaw.empty())
        throw guard.fault(fmt::format("gave {} from {}.", flaw, file.string()));
    return dataset;
}

std::shared_ptr<const Reader> readerFor(const Registry& registry, const Options& file, const Options& format) {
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
    return readDataset(*readerFor(registry, file, format), file.path());
}

Dataset inOrder(const Registry& registry, Dataset data, const Options& order) {
    if (!data.channels.columns.empty()) return data;
    if (order.given()) {
        const auto chosen = registry.create<Order>(order);
        const Guard guard(*chosen);
        Dataset labelled = guard([&] { return chosen->label(std::move(data)); });
        if (const std::string flaw = flawIn(labelled); !flaw.empty()) throw guard.fault("gave " + flaw + ".");
        return labelled;
    }
    const std::vector<std::string> known = registry.defaults(Order::kind);
    for (const std::string& name : known) {
        const auto candidate = registry.createNamed<Order>(name);
        for (const Index count : {data.values.rows(), data.values.size(), data.values.cols()}) {
            if (!Guard(*candidate)([&] { return candidate->isCommonFor(count); })) continue;
            throw order.error(fmt::format("must say how the {} bare values of {} are stored. The candidates are {}.",
                                          count, data.source, fmt::join(known, ", ")));
        }
    }
    return data;
}

} // namespace lenz
