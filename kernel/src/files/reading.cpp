#include "reading.hpp"

#include <lenz/checked.hpp>
#include <lenz/order.hpp>
#include <lenz/registry.hpp>

#include <fmt/format.h>

namespace lenz {

Option formatOption() {
    return option::component("format", "How to read the files; by default, told by content.", Reader::kind).optional();
}

Option orderOption() {
    return option::component("order", "Of values that have no labels; by default, the model's.", Order::kind)
        .optional();
}

Dataset inOrder(const Registry& registry, Dataset data, const Options& order) {
    if (!data.channels.columns.empty()) return data;
    if (order.given()) {
        const auto chosen = registry.create<Order>(order);
        const Guard guard(*chosen);
        Dataset labelled = guard([&] { return chosen->label(std::move(data)); });
        if (const std::string flaw = checked::flawIn(labelled); !flaw.empty()) throw guard.fault("gave " + flaw + ".");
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

Dataset readAs(const Registry& registry, const Options& file, const Options& how) {
    return inOrder(registry, readDataset(registry, file, how["format"]), how["order"]);
}

} // namespace lenz
