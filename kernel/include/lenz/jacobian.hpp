#pragma once

#include <lenz/sparse.hpp>

#include <memory>

namespace lenz {

/// A real linear map J from changes of parameters to changes of data. Complex data are stacked, as by `stack`.
class Jacobian {
public:
    /// J = mixing · core. Where data repeat what others say, as under reciprocity, the core has fewer rows than J.
    struct Factors {
        SparseMatrix mixing;
        Matrix core;
    };

    virtual ~Jacobian() = default;

    [[nodiscard]] virtual Index rows() const = 0;
    [[nodiscard]] virtual Index columns() const = 0;
    [[nodiscard]] virtual Vector apply(ConstVectorView change) const = 0;
    [[nodiscard]] virtual Vector applyTransposed(ConstVectorView weights) const = 0;

    /// By default, built from products with unit vectors.
    [[nodiscard]] virtual Factors factors() const;

    [[nodiscard]] Matrix dense() const;
};

[[nodiscard]] std::shared_ptr<const Jacobian> denseJacobian(Matrix matrix);

/// From the derivatives of complex data by real parameters.
[[nodiscard]] std::shared_ptr<const Jacobian> stackedJacobian(const ComplexMatrix& matrix);

/// left · J
[[nodiscard]] std::shared_ptr<const Jacobian> product(const SparseMatrix& left,
                                                      std::shared_ptr<const Jacobian> jacobian);

/// J · right
[[nodiscard]] std::shared_ptr<const Jacobian> product(std::shared_ptr<const Jacobian> jacobian,
                                                      const SparseMatrix& right);

/// J with further rows below it.
[[nodiscard]] std::shared_ptr<const Jacobian> appendRows(std::shared_ptr<const Jacobian> jacobian,
                                                         const SparseMatrix& rows);

} // namespace lenz
