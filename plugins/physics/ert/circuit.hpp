#pragma once

#include <lenz/algebra.hpp>

#include <array>

namespace lenz::ert {

/// A body with a lead's resistance in series with each of its n electrodes, and a leak from each lead to the earth.
///
/// Its states are sums of n + 1 basic ones. State k < n feeds 1 A into lead k, and takes it out of all leads in
/// proportion to their leaks. State n lifts all leads by 1 V. Unlike states that return their current through the
/// earth, these stay well apart as the leaks vanish.
class Circuit {
public:
    /// Basic states, and how much of each.
    using State = std::array<std::pair<int, Complex>, 3>;

    /// `resistances` is the body's matrix, with a row and a column for every electrode.
    Circuit(ComplexMatrix resistances, ConstVectorView leads, ConstVectorView leaks);

    /// 1 A into the lead `source`, with the lead `sink` earthed. By reciprocity, it is also the state that senses the
    /// voltage of `source` under any drive with that sink.
    [[nodiscard]] State fed(int source, int sink) const;

    /// Against the earth.
    [[nodiscard]] Complex voltage(const State& state, int lead) const;

    /// Leads by basic states: the currents into the body, and the voltages.
    [[nodiscard]] const ComplexMatrix& currents() const { return currents_; }
    [[nodiscard]] const ComplexMatrix& voltages() const { return voltages_; }

private:
    double totalLeak_;
    ComplexMatrix currents_;
    ComplexMatrix voltages_;
};

} // namespace lenz::ert
