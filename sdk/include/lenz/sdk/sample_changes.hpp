#pragma once

#include <lenz/parametrization.hpp>

namespace lenz {

/// An unknown for the change of each of an image's values, in units of `scale`. With it, a shape algorithm sees the
/// derivative on the underlying field.
class SampleChanges final : public Parametrization {
public:
    SampleChanges(Vector image, double scale) : image_(std::move(image)), scale_(scale) {}

    Block unknowns() const override { return {.start = Vector::Zero(image_.size())}; }
    Vector values(ConstVectorView unknowns) const override { return image_ + scale_ * unknowns; }
    Vector fit(ConstVectorView values) const override { return (values - image_) / scale_; }

    SparseMatrix derivative(ConstVectorView unknowns) const override {
        return sparseDiagonal(Vector::Constant(unknowns.size(), scale_));
    }

private:
    Vector image_;
    double scale_;
};

} // namespace lenz
