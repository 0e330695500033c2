#pragma once

#include "protocol.hpp"

#include <lenz/jacobian.hpp>

namespace lenz::ert {

/// An instrument that earths the current's sink, and amplifies each electrode's voltage before it takes differences:
///
///     value(a,b,m,n) = g_m (U_m − U_b) − g_n (U_n − U_b).
///
/// Unequal gains g let the common voltage into the data, and a reference frame does not cancel its changes.
class Amplifiers {
public:
    /// The protocol is one of quadrupoles.
    explicit Amplifiers(const Protocol& protocol);

    /// U_m − U_b for every channel, then U_n − U_b.
    [[nodiscard]] const Protocol& readings() const { return readings_; }

    [[nodiscard]] ComplexVector amplify(const ComplexVector& readings, ConstVectorView gains) const;

    /// The derivative of the channels, from that of the readings. The gains are the last of its parameters.
    [[nodiscard]] std::shared_ptr<const Jacobian> derivative(std::shared_ptr<const Jacobian> ofReadings,
                                                             const ComplexVector& readings, ConstVectorView gains,
                                                             bool complex) const;

private:
    Protocol readings_;
    std::vector<int> electrodes_; ///< Of each reading, from 0.
};

} // namespace lenz::ert
