#include <lenz/composable.hpp>

#include <fmt/core.h>

namespace lenz {
namespace {

using JacobianPointer = std::shared_ptr<const Jacobian>;

/// A plugin's own Jacobian may answer with any size, which Eigen does not check.
void requireSize(Index found, Index wanted) {
    if (found == wanted) return;
    throw std::length_error(fmt::format("its Jacobian has a side of {} instead of {}.", found, wanted));
}

Vector sized(Vector answer, Index size) {
    requireSize(answer.size(), size);
    return answer;
}

class StoredJacobian final : public Jacobian {
public:
    explicit StoredJacobian(Matrix matrix) : matrix_(std::move(matrix)) {}

    Index rows() const override { return matrix_.rows(); }
    Index columns() const override { return matrix_.cols(); }
    Vector apply(ConstVectorView change) const override { return matrix_ * change; }
    Vector applyTransposed(ConstVectorView weights) const override { return matrix_.transpose() * weights; }
    Factors factors() const override { return {sparseDiagonal(Vector::Ones(rows())), matrix_}; }

private:
    Matrix matrix_;
};

class LeftProduct final : public Jacobian, public Composable {
public:
    LeftProduct(const SparseMatrix& left, JacobianPointer inner) : left_(left), inner_(std::move(inner)) {}

    Index rows() const override { return left_.rows(); }
    Index columns() const override { return inner_->columns(); }
    Vector apply(ConstVectorView change) const override { return left_ * inner_->apply(change); }

    Vector applyTransposed(ConstVectorView weights) const override {
        return inner_->applyTransposed(left_.transpose() * weights);
    }

    Factors factors() const override {
        Factors inner = inner_->factors();
        return {left_ * inner.mixing, std::move(inner.core)};
    }

    JacobianPointer times(const SparseMatrix& right) const override { return product(left_, product(inner_, right)); }

private:
    SparseMatrix left_;
    JacobianPointer inner_;
};

class RightProduct final : public Jacobian, public Composable {
public:
    RightProduct(JacobianPointer inner, const SparseMatrix& right) : inner_(std::move(inner)), right_(right) {}

    Index rows() const override { return inner_->rows(); }
    Index columns() const override { return right_.cols(); }
    Vector apply(ConstVectorView change) const override { return inner_->apply(right_ * change); }

    Vector applyTransposed(ConstVectorView weights) const override {
        return right_.transpose() * sized(inner_->applyTransposed(weights), right_.rows());
    }

    Factors factors() const override {
        const Factors inner = inner_->factors();
        requireSize(inner.core.cols(), right_.rows());
        return {inner.mixing, inner.core * right_};
    }

    JacobianPointer times(const SparseMatrix& right) const override {
        return std::make_shared<RightProduct>(inner_, right_ * right);
    }

private:
    JacobianPointer inner_;
    SparseMatrix right_;
};

class ExtendedJacobian final : public Jacobian, public Composable {
public:
    ExtendedJacobian(JacobianPointer top, const SparseMatrix& bottom) : top_(std::move(top)), bottom_(bottom) {}

    Index rows() const override { return top_->rows() + bottom_.rows(); }
    Index columns() const override { return top_->columns(); }

    Vector apply(ConstVectorView change) const override {
        Vector result(rows());
        result << top_->apply(change), bottom_ * change;
        return result;
    }

    Vector applyTransposed(ConstVectorView weights) const override {
        return top_->applyTransposed(weights.head(top_->rows())) + bottom_.transpose() * weights.tail(bottom_.rows());
    }

    Factors factors() const override {
        const Factors top = top_->factors();
        Entries mixing;
        appendBlock(mixing, top.mixing, 0, 0);
        appendBlock(mixing, sparseDiagonal(Vector::Ones(bottom_.rows())), top.mixing.rows(), top.mixing.cols());
        Matrix core(top.core.rows() + bottom_.rows(), columns());
        core << top.core, bottom_.toDense();
        return {sparseMatrix(rows(), core.rows(), mixing), std::move(core)};
    }

    JacobianPointer times(const SparseMatrix& right) const override {
        return appendRows(product(top_, right), bottom_ * right);
    }

private:
    JacobianPointer top_;
    SparseMatrix bottom_;
};

} // namespace

Jacobian::Factors Jacobian::factors() const {
    Matrix matrix(rows(), columns());
    if (rows() < columns()) {
        for (Index i = 0; i < rows(); ++i) matrix.row(i) = sized(applyTransposed(Vector::Unit(rows(), i)), columns());
    } else {
        for (Index j = 0; j < columns(); ++j) matrix.col(j) = sized(apply(Vector::Unit(columns(), j)), rows());
    }
    return {sparseDiagonal(Vector::Ones(rows())), std::move(matrix)};
}

Matrix Jacobian::dense() const {
    const Factors parts = factors();
    return parts.mixing * parts.core;
}

JacobianPointer denseJacobian(Matrix matrix) { return std::make_shared<StoredJacobian>(std::move(matrix)); }

JacobianPointer stackedJacobian(const ComplexMatrix& matrix) {
    Matrix parts(2 * matrix.rows(), matrix.cols());
    parts << matrix.real(), matrix.imag();
    return denseJacobian(std::move(parts));
}

JacobianPointer product(const SparseMatrix& left, JacobianPointer jacobian) {
    return std::make_shared<LeftProduct>(left, std::move(jacobian));
}

JacobianPointer product(JacobianPointer jacobian, const SparseMatrix& right) {
    if (!jacobian) throw std::invalid_argument("there is no Jacobian.");
    requireSize(jacobian->columns(), right.rows());
    if (const auto* own = dynamic_cast<const Composable*>(jacobian.get())) return own->times(right);
    return std::make_shared<RightProduct>(std::move(jacobian), right);
}

JacobianPointer appendRows(JacobianPointer jacobian, const SparseMatrix& rows) {
    if (rows.rows() == 0) return jacobian;
    return std::make_shared<ExtendedJacobian>(std::move(jacobian), rows);
}

} // namespace lenz
