#pragma once

#include <lenz/jacobian.hpp>

namespace lenz {

/// left · J, where `left` has few rows.
class DenseProduct final : public Jacobian {
public:
    DenseProduct(std::shared_ptr<const Matrix> left, std::shared_ptr<const Jacobian> inner)
        : left_(std::move(left)), inner_(std::move(inner)) {}

    Index rows() const override { return left_->rows(); }
    Index columns() const override { return inner_->columns(); }
    Vector apply(ConstVectorView change) const override { return *left_ * inner_->apply(change); }

    Vector applyTransposed(ConstVectorView weights) const override {
        return inner_->applyTransposed(left_->transpose() * weights);
    }

    Factors factors() const override {
        const Factors inner = inner_->factors();
        return {sparseDiagonal(Vector::Ones(rows())), Matrix(*left_ * inner.mixing) * inner.core};
    }

private:
    std::shared_ptr<const Matrix> left_;
    std::shared_ptr<const Jacobian> inner_;
};

} // namespace lenz
