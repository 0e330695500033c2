#pragma once

#include "protocol.hpp"

#include <lenz/monotone.hpp>

namespace lenz::induction {

/// The numbers of up to three, ascending.
[[nodiscard]] std::vector<int> lowestFrequencies(const Protocol& protocol);

/// The second-order moment P = lim Re ΔZ / ω² of each pair of coils, in Ω·s², from a value for each of the protocol's
/// channels. P grows with the conductivity of any cell, which Re ΔZ itself does only while the field penetrates
/// (Tamburrino and Rubinacci, "Fast methods for quantitative eddy-current tomography of conductive materials").
///
/// Re ΔZ / ω² is even in ω, so a polynomial in ω² through the three lowest frequencies extrapolates it. The result is
/// empty unless there are two whose values lie within 30%: otherwise the field does not penetrate even there.
[[nodiscard]] std::vector<double> secondMoments(const Protocol& protocol, const ComplexVector& values);

/// The matrix P, as those frequencies give it. Without eddy currents, the inductances, which grow with the
/// permeability.
[[nodiscard]] TransferMatrix monotoneMatrix(const Protocol& protocol, Index coils);

} // namespace lenz::induction
