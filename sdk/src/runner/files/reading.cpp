#include "reading.hpp"

#include <lenz/order.hpp>
#include <lenz/registry.hpp>

namespace lenz {

Option formatOption() {
    return option::component("format", "How to read the files; by default, told by content.", Reader::kind).optional();
}

Option orderOption() {
    return option::component("order", "Of values that have no labels; by default, the model's.", Order::kind)
        .optional();
}

Dataset readAs(const Registry& registry, const Options& file, const Options& how) {
    return inOrder(registry, readDataset(registry, file, how["format"]), how["order"]);
}

} // namespace lenz
