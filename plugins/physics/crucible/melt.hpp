#pragma once

#include "surface_field.hpp"

#include <lenz/quantity.hpp>

#include <optional>

namespace lenz::crucible {

/// The liquid metal.
struct Melt {
    /// All but "surface_tension", whose rule differs between the models.
    static std::vector<Option> options();

    explicit Melt(const Options& options);

    /// Warns if the skin depth is not small against a melt of this volume.
    void checkSkin(double volume) const;

    /// The volume, the weight, the skin depth if it is known, and the forces if there is a field.
    [[nodiscard]] Quantities loads(double volume, const SurfaceField* field, const Vector& strengths) const;

    double density;
    double gravity;
    double tension;
    std::optional<double> skinDepth;
};

/// The option "charge": the solid metal under a rim.
[[nodiscard]] Option chargeOption();

/// The meridian from the axis to a rim: the charge's or, if that is absent, the melt's own flat underside.
[[nodiscard]] std::vector<Piece> baseUnder(const Options& charge, double rimRadius, double rimHeight);

} // namespace lenz::crucible
