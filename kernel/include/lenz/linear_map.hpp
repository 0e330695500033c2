#pragma once

#include <lenz/algorithm.hpp>

namespace lenz {

/// Where the residual at a problem's start changes by Δr, the step from there is `step` − `left` · `right` · Δr.
struct LinearMap {
    Vector step;
    Matrix left;
    Matrix right;
};

/// An algorithm whose image is linear in the data, so that a stream needs only a product for each frame.
class Linear {
public:
    virtual ~Linear() = default;

    /// With the choices, such as the weight, that led to `outcome`. Nothing if they do not make it linear.
    [[nodiscard]] virtual std::optional<LinearMap> linearMap(const Problem& problem, const Outcome& outcome) const = 0;
};

} // namespace lenz
