#pragma once

#include <lenz/dataset.hpp>

namespace lenz {

/// Says which channel each value is, in a file that holds bare values.
class Order {
public:
    static constexpr std::string_view kind = "order";
    using Context = NoContext;

    virtual ~Order() = default;

    /// Whether so many values a frame are commonly stored in this order. Lenz then asks, and assumes no order.
    [[nodiscard]] virtual bool isCommonFor(Index count) const = 0;

    /// Gives the channels their labels. The values may lie either way round, since a bare matrix does not say which
    /// way its frames run. Throws InputError if their number does not suit.
    [[nodiscard]] virtual Dataset label(Dataset bare) const = 0;
};

/// Labels bare values by `order`. Without one, they stay bare, unless so many are commonly in some order.
[[nodiscard]] Dataset inOrder(const Registry& registry, Dataset data, const Options& order);

} // namespace lenz
