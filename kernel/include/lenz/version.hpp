#pragma once

#include <string_view>

namespace lenz {

/// Of the kernel that is loaded: "0.1.0".
[[nodiscard]] std::string_view version();

} // namespace lenz
