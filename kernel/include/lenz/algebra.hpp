#pragma once

#include <Eigen/Core>

#include <complex>

namespace lenz {

using Index = Eigen::Index;
using Complex = std::complex<double>;

template <class Scalar> using DenseMatrix = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;
template <class Scalar> using DenseVector = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;

using Matrix = DenseMatrix<double>;
using Vector = DenseVector<double>;
using ComplexMatrix = DenseMatrix<Complex>;
using ComplexVector = DenseVector<Complex>;
using IndexMatrix = DenseMatrix<int>;
using ConstVectorView = const Eigen::Ref<const Vector>&;

/// The real form of data: all real parts, then, if the data are complex, all imaginary parts.
inline Vector stack(const ComplexVector& data, bool complex) {
    Vector parts(complex ? 2 * data.size() : data.size());
    parts.head(data.size()) = data.real();
    if (complex) parts.tail(data.size()) = data.imag();
    return parts;
}

/// The inverse of `stack`.
inline ComplexVector unstack(ConstVectorView parts, bool complex) {
    ComplexVector data = parts.head(complex ? parts.size() / 2 : parts.size());
    if (complex) data.imag() = parts.tail(data.size());
    return data;
}

} // namespace lenz
