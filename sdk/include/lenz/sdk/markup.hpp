#pragma once

#include <string>
#include <string_view>

namespace lenz {

[[nodiscard]] std::string base64(std::string_view bytes);

/// Text that stays text in HTML and XML, also inside an attribute.
[[nodiscard]] std::string escapeMarkup(std::string_view text);

} // namespace lenz
