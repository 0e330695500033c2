#pragma once

#include <lenz/dataset.hpp>

namespace lenz {

/// The options "format" and "order".
[[nodiscard]] Option formatOption();
[[nodiscard]] Option orderOption();

/// Reads `file` as the members "format" and "order" of `how` say.
[[nodiscard]] Dataset readAs(const Registry& registry, const Options& file, const Options& how);

/// Labels bare values by `order`. Without one, they stay bare, unless so many are commonly in some order.
[[nodiscard]] Dataset inOrder(const Registry& registry, Dataset data, const Options& order);

} // namespace lenz
