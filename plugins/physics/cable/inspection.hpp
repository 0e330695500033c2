#pragma once

#include "ring_coordinates.hpp"

#include <lenz/quantity.hpp>

#include <optional>

namespace lenz::cable {

/// Turns rings of air into what an inspector reports: how much is missing, where, and whether that is significant.
class Inspection {
public:
    [[nodiscard]] static std::vector<Option> options();
    explicit Inspection(const Options& model);

    /// `covarianceFactor` is that of the rings' coordinates. Without it there are no errors and no verdict.
    [[nodiscard]] Quantities report(const Rings& rings, const std::optional<Matrix>& covarianceFactor) const;

private:
    [[nodiscard]] std::string verdict(double lost, double error) const;

    double radius_;
    double wires_; ///< 0 if unknown.
    double significance_;
    double allowance_;
};

} // namespace lenz::cable
