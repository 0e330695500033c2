#pragma once

#include "body.hpp"

#include <lenz/algebra.hpp>
#include <lenz/options.hpp>

namespace lenz::crucible {

/// Coaxial rings of wire, wired into circuits that each carry one current.
class Coils {
public:
    struct Coil {
        double r;
        double z;
        double width = 0; ///< Of the section; zero for a filament.
        double height = 0;
        double turns = 1;
        int circuit = 0;
    };

    static Option option();

    /// `options` may be absent.
    explicit Coils(const Options& options);

    [[nodiscard]] const std::vector<Coil>& all() const { return coils_; }
    [[nodiscard]] Index circuits() const { return circuits_; }

    /// A_θ of 1 A in each circuit.
    [[nodiscard]] Vector potentials(double r, double z) const;

    /// The least distance from a coil to a meridian, negative if one is inside it; and which coil that is.
    [[nodiscard]] std::pair<double, std::size_t> clearance(const std::vector<MeridianPoint>& meridian) const;

private:
    std::vector<Coil> coils_;
    std::vector<Coil> filaments_;
    Index circuits_ = 0;
};

} // namespace lenz::crucible
