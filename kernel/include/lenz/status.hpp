#pragma once

#include <cstdint>
#include <string_view>

namespace lenz {

enum class Status : std::uint8_t {
    Converged,
    Stalled, ///< No step improves the iterate, yet it is no minimum.
    Limit,   ///< Out of iterations, or cancelled.
    Failed
};

[[nodiscard]] std::string_view statusName(Status status);

enum class Label : std::uint8_t { Background, Lower, Higher };

[[nodiscard]] std::string_view labelName(Label label);

} // namespace lenz
