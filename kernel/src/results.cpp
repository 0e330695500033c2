#include <lenz/results.hpp>

#include <fmt/format.h>

#include <array>

namespace lenz {

std::string_view statusName(Status status) {
    constexpr std::array<std::string_view, 4> names{"converged", "stalled", "limit", "failed"};
    return names.at(static_cast<std::size_t>(status));
}

std::string_view labelName(Label label) {
    constexpr std::array<std::string_view, 3> names{"background", "lower", "higher"};
    return names.at(static_cast<std::size_t>(label));
}

std::string toText(const Quantity& quantity) {
    struct Shower {
        std::string operator()(double value) const { return fmt::format("{:.4g}", value); }
        std::string operator()(bool value) const { return value ? "yes" : "no"; }
        std::string operator()(const std::string& value) const { return value; }
        std::string operator()(const std::vector<double>& values) const {
            return values.empty() ? "none" : fmt::format("{:.4g}", fmt::join(values, ", "));
        }
    };
    return std::visit(Shower(), quantity.value) + (quantity.unit.empty() ? "" : " " + quantity.unit);
}

std::optional<std::size_t> State::imageBlock() const {
    if (parameters.size() == 0) return std::nullopt;
    for (std::size_t i = 0; i < layout.blocks().size(); ++i) {
        if (layout.blocks()[i].field && layout.blocks()[i].role == Role::Image) return i;
    }
    return std::nullopt;
}

} // namespace lenz
