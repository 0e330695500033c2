#pragma once

#include <lenz/results.hpp>

#include <functional>

namespace lenz::report {

struct Picture {
    enum class Place : std::uint8_t { Gallery, Overview, Truth, Method };

    Place place;
    const MethodResult* method; ///< Whose section it is in, if any.
    std::filesystem::path file; ///< Empty if it is only in the page.
    std::string description;
    std::function<std::string()> draw;
    std::string png;
};

/// The whole report as one HTML page that refers to nothing outside itself.
[[nodiscard]] std::string reportPage(const Results& results, const std::vector<Picture>& pictures);

} // namespace lenz::report
