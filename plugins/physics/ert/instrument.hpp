#pragma once

#include "circuit.hpp"
#include "setup.hpp"

#include <lenz/sdk/matrix_sum.hpp>

namespace lenz::ert {

/// What stands between the electrodes and the data. The instrument earths the current's sink, and amplifies each lead's
/// voltage V before it takes differences:
///
///     value(a,b,m,n) = amplitude(a,b) · (gain_m V_m − gain_n V_n).
///
/// Unequal gains and the leaks of the `Circuit` let the common voltage into the data, and a reference frame does not
/// cancel its changes.
class Instrument {
public:
    /// The derivative by all parameters of the body's responses between pairs of current patterns, which are in
    /// columns.
    using BodyDerivative =
        std::function<std::shared_ptr<const Jacobian>(const ComplexMatrix&, const std::vector<MatrixSum::Pair>&)>;

    [[nodiscard]] static Option declaration();

    /// Adds its blocks to `layout`: `lead_resistance`, `leakage`, `gain` and `drive_amplitude`. They must stay the
    /// last.
    Instrument(const Options& options, const Setup& setup, Layout& layout);

    /// `resistances` is the body's matrix, with a row and a column for every electrode.
    [[nodiscard]] ComplexVector measure(const ComplexMatrix& resistances, ConstVectorView parameters) const;

    [[nodiscard]] std::shared_ptr<const Jacobian> derivative(const ComplexMatrix& resistances,
                                                             ConstVectorView parameters, bool complex,
                                                             const BodyDerivative& ofBody) const;

private:
    struct Channel {
        int drive;
        int source;
        int sink;
        std::array<int, 2> sensors; ///< Plus and minus.
    };

    [[nodiscard]] Circuit circuit(const ComplexMatrix& resistances, ConstVectorView parameters) const;

    Index electrodes_;
    SparseMatrix leadSettings_; ///< From the parameters to each lead's resistance, then each one's leak.
    Index firstGain_;           ///< Among the parameters.
    Index firstAmplitude_;
    std::vector<Channel> channels_;
    std::vector<MatrixSum::Pair> pairs_; ///< Of basic states, whose responses make up the channels.
    IndexMatrix pairNumbers_;
};

} // namespace lenz::ert
