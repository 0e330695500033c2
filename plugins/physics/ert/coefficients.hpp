#pragma once

#include "body.hpp"

#include <lenz/sparse.hpp>

#include <optional>

namespace lenz::ert {

/// One value, or a list of `count`. `what` completes the error "has 3 values, but the mesh has {} electrodes".
[[nodiscard]] ComplexVector complexForEach(const Options& given, Index count, std::string_view what);

/// The body's parameters, and the coefficients of the system's terms that follow from them.
///
/// The blocks are the image's `conductivity` or `resistivity` and the plates' `contact_impedance`; then, if any is
/// complex, their imaginary parts `susceptivity` and `contact_reactance`; then, if their options are given,
/// `electrode_widening` and `electrode_edges`, and `drift`. Parameters that follow these are not looked at.
class Coefficients {
public:
    /// Adds the blocks to `layout`, which is empty. The electrodes must outlive it.
    Coefficients(const Options& model, const Body& body, const Electrodes& electrodes, Layout& layout);

    [[nodiscard]] bool complex() const { return complex_; }

    /// Throws Infeasible unless the real parts are positive.
    [[nodiscard]] ComplexVector at(ConstVectorView parameters) const;

    /// Of the coefficients, stacked if they are complex, by all parameters.
    [[nodiscard]] SparseMatrix derivative(ConstVectorView parameters) const;

    /// Those of a uniform body of 1 S/m that has point electrodes.
    [[nodiscard]] Vector uniform() const { return Vector::Ones(ratios_.size()); }

private:
    [[nodiscard]] ComplexVector valuesOf(ConstVectorView parameters) const;

    /// The tracks' weights, and 1 for the other terms. Appends their derivative to `slopes`, unless that is null.
    [[nodiscard]] Vector weightsOf(ConstVectorView parameters, Entries* slopes) const;
    [[nodiscard]] double driftOf(ConstVectorView parameters) const { return drift_ ? parameters[*drift_] : 1; }

    const std::vector<Track>& tracks_;
    Index firstContact_; ///< Among the terms.
    Index widening_ = 0; ///< Among the parameters, with the edges after it.
    std::optional<Index> drift_;
    bool complex_;
    Index count_;             ///< Of the values: the samples, then the plates.
    Index impedances_;        ///< How many of the last values are the reciprocals of coefficients.
    std::vector<int> source_; ///< The value that each term is proportional to.
    ComplexVector ratios_;
};

} // namespace lenz::ert
