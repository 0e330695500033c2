#pragma once

#include "model.hpp"

namespace lenz::ert {

struct Model::Readings : Solution {
    Vector parameters;
    ComplexMatrix resistances; ///< Between all electrodes. Those of an earthed one are 0.
    int iterations = 0;
};

template <class Scalar> struct Model::Potentials final : Readings {
    DenseMatrix<Scalar> byElectrode; ///< A column for each of the system's ports.

    DenseMatrix<Scalar> of(const ComplexMatrix& patterns) const {
        if constexpr (std::is_same_v<Scalar, Complex>) {
            return byElectrode * patterns.topRows(byElectrode.cols());
        } else {
            return byElectrode * Matrix(patterns.topRows(byElectrode.cols()).real());
        }
    }
};

} // namespace lenz::ert
