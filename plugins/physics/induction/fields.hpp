#pragma once

#include "system.hpp"

#include <lenz/capabilities.hpp>

namespace lenz::induction {

/// B, E and J of 1 A in one coil, at one frequency. The model determines E only where something conducts, and gives 0
/// elsewhere. It refers to what it is made from.
class CoilFields {
public:
    CoilFields(const Discretization& discretization, const Materials& materials, const Response& response, double omega,
               const Coil& coil, Index column);

    /// B, E and J, in columns.
    using Values = Eigen::Matrix3cd;

    [[nodiscard]] std::vector<Values> atCellCentres() const;

    /// Clear of the bodies, B is the Biot-Savart integral of their currents and magnetization, which is more accurate
    /// than the curl of the elements in the air and holds beyond the mesh too.
    [[nodiscard]] std::vector<Values> at(const std::vector<Vector3>& points) const;

private:
    [[nodiscard]] ComplexVector potentialIn(int cell, bool total) const;
    /// `potential` is that of `potentialIn`.
    [[nodiscard]] Values fromElements(int cell, const ComplexVector& potential, const Eigen::Vector4d& at) const;
    [[nodiscard]] Values inCell(int cell, const Eigen::Vector4d& at) const;
    [[nodiscard]] Eigen::Matrix3Xcd scatteredField(const std::vector<Vector3>& points) const;

    const Discretization& shared_;
    const Materials& materials_;
    const Response& response_;
    double omega_;
    const Coil& coil_;
    Index column_;
    std::vector<int> bodies_; ///< The cells that are not air.
};

} // namespace lenz::induction
