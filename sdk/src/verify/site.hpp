#pragma once

#include <lenz/parameters.hpp>

#include <functional>

namespace lenz::conformance {

using Function = std::function<Vector(const Vector&)>;

/// Entries of either sign and of sizes from ½ to 1, the same for the same seed.
[[nodiscard]] Vector scattered(Index size, unsigned seed);

/// Where a function is probed. Starts are often uniform or symmetric, which hides faults, so it lies a little off.
class Site {
public:
    /// The longest step along a direction.
    static constexpr double reach = 0.01;

    /// `sizes` are typical of the values. `function` may throw Infeasible, and the site then moves towards `centre`.
    Site(const Layout& layout, const Vector& centre, const Vector& sizes, const Function& function);

    [[nodiscard]] const Layout& layout() const { return layout_; }
    [[nodiscard]] const Vector& point() const { return point_; }
    [[nodiscard]] const Vector& value() const { return value_; }

    /// It moves all of one block, and stays within the bounds.
    [[nodiscard]] Vector direction(std::size_t block) const;

    /// Another point, close by.
    [[nodiscard]] Vector neighbour() const { return point_ + reach / 10 * direction_; }

    /// "conductivity[12]", with the sample's place if the block is a field.
    [[nodiscard]] std::string nameOf(std::size_t block, Index entry) const;

private:
    [[nodiscard]] Vector inwards(const Vector& from, Vector step) const;

    const Layout& layout_;
    Vector point_;
    Vector value_;
    Vector direction_;
};

} // namespace lenz::conformance
