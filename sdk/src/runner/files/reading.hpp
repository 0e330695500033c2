#pragma once

#include <lenz/dataset.hpp>

namespace lenz {

/// The options "format" and "order".
[[nodiscard]] Option formatOption();
[[nodiscard]] Option orderOption();

/// Reads `file` as the members "format" and "order" of `how` say.
[[nodiscard]] Dataset readAs(const Registry& registry, const Options& file, const Options& how);

} // namespace lenz
