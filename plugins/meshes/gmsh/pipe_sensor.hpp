#pragma once

#include <lenz/sdk/cells.hpp>

#include <optional>

namespace lenz::meshing {

/// The layout of a capacitance sensor on a pipe along z. Its metal has no thickness. Angles are in radians.
struct PipeSensor {
    /// A ring of electrodes, or of their guards.
    struct Band {
        double bottom;
        double top;
        std::string name; ///< Of its boundaries.
        int firstNumber;  ///< That ends the first one's name; 0 if all are one boundary.
    };

    static std::vector<Option> options();

    explicit PipeSensor(const Options& options);

    /// The angle of an electrode's centre. Halves lie between electrodes.
    [[nodiscard]] double angle(double electrode) const { return firstAngle + pitch * electrode; }

    /// The boundary that a face belongs to; empty if it is no metal. `between` says that it parts two regions.
    [[nodiscard]] std::string metalAt(const Corners& face, bool between) const;

    std::vector<double> radii; ///< Of the bore, of the wall and, if there is room behind that, of the screen.
    int count;
    double electrodeRadius;
    double firstAngle;
    double pitch; ///< Negative if the numbers run clockwise.
    double span;
    std::optional<double> guardRadius; ///< Where the radial guards end.
    std::optional<double> height;      ///< Absent in 2D.
    std::vector<Band> bands;

private:
    void placeBands(const Options& options);
};

} // namespace lenz::meshing
