#pragma once

#include "body.hpp"

#include <lenz/sparse.hpp>

namespace lenz::ert {

/// The model's parameters, and the coefficients of the system's terms that follow from them.
///
/// The blocks are the image's `conductivity` or `resistivity` and the plates' `contact_impedance`; then, if any is
/// complex, their imaginary parts `susceptivity` and `contact_reactance`; then, if the option is given, each
/// electrode's `gain`.
class Coefficients {
public:
    Coefficients(const Options& model, const Body& body, const Electrodes& electrodes);

    [[nodiscard]] const Layout& layout() const { return layout_; }
    [[nodiscard]] bool complex() const { return complex_; }

    /// Throws Infeasible unless the real parts are positive.
    [[nodiscard]] ComplexVector at(ConstVectorView parameters) const;

    /// Of the coefficients, stacked if they are complex, by all parameters.
    [[nodiscard]] SparseMatrix derivative(ConstVectorView parameters) const;

    /// Those of a uniform body of 1 S/m that has point electrodes.
    [[nodiscard]] Vector uniform() const { return Vector::Ones(ratios_.size()); }

private:
    [[nodiscard]] ComplexVector valuesOf(ConstVectorView parameters) const;

    Layout layout_;
    bool complex_;
    Index count_;             ///< Of the values: the samples, then the plates.
    Index impedances_;        ///< How many of the last values are the reciprocals of coefficients.
    std::vector<int> source_; ///< The value that each term is proportional to.
    ComplexVector ratios_;
};

} // namespace lenz::ert
