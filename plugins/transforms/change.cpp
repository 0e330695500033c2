#include <lenz/plugin.hpp>
#include <lenz/transform.hpp>

namespace lenz {
namespace {

/// `count` is the number of reference frames that the transform uses.
const Vector& referenceOf(const TransformContext& context, int count = 1) {
    if (context.reference.size() == 0)
        throw Unsupported("it compares with a reference, and belongs under data.change.");
    if (count == 2 && context.high.size() == 0) throw Unsupported("it needs data.high_reference.");
    if (count == 1 && context.high.size() > 0) throw Unsupported("it has no use for data.high_reference.");
    return context.reference;
}

/// Divides stacked data by `divisors`.
SparseMatrix divisionBy(const Vector& divisors, bool complex) {
    return stackedDiagonal(unstack(divisors, complex).cwiseInverse(), complex);
}

/// data − reference
class Difference final : public Transform {
public:
    Difference(const Options& /*options*/, const Context& context) : reference_(referenceOf(context)) {}

    Vector apply(ConstVectorView data) const override { return data - reference_; }
    SparseMatrix derivative(ConstVectorView data) const override { return sparseDiagonal(Vector::Ones(data.size())); }
    std::string quantity(const std::string& input) const override { return "change of " + input; }

private:
    Vector reference_;
};

/// (data − reference) / reference
class Ratio final : public Transform {
public:
    Ratio(const Options& /*options*/, const Context& context)
        : reference_(referenceOf(context)), division_(divisionBy(reference_, context.complex)) {}

    Vector apply(ConstVectorView data) const override { return division_ * (data - reference_); }
    SparseMatrix derivative(ConstVectorView /*data*/) const override { return division_; }
    std::string quantity(const std::string& input) const override { return "relative change of " + input; }
    std::string unit(const std::string& /*input*/) const override { return ""; }

private:
    Vector reference_;
    SparseMatrix division_;
};

/// 0 at the low reference, and 1 at the high one.
class Normalization : public Transform {
public:
    std::string quantity(const std::string& input) const final { return "normalized " + input; }
    std::string unit(const std::string& /*input*/) const final { return ""; }
};

/// (data − low) / (high − low)
class Parallel final : public Normalization {
public:
    Parallel(const Options& /*options*/, const Context& context)
        : low_(referenceOf(context, 2)), division_(divisionBy(context.high - low_, context.complex)) {}

    Vector apply(ConstVectorView data) const override { return division_ * (data - low_); }
    SparseMatrix derivative(ConstVectorView /*data*/) const override { return division_; }

private:
    Vector low_;
    SparseMatrix division_;
};

/// (1/data − 1/low) / (1/high − 1/low)
class Serial final : public Normalization {
public:
    Serial(const Options& /*options*/, const Context& context)
        : inverseLow_(referenceOf(context, 2).cwiseInverse()), span_(context.high.cwiseInverse() - inverseLow_) {
        if (context.complex) throw Unsupported("it needs real data.");
    }

    Vector apply(ConstVectorView data) const override {
        return (data.cwiseInverse() - inverseLow_).cwiseQuotient(span_);
    }

    SparseMatrix derivative(ConstVectorView data) const override {
        return sparseDiagonal(-data.cwiseAbs2().cwiseProduct(span_).cwiseInverse());
    }

private:
    Vector inverseLow_;
    Vector span_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Transform, Difference>("difference", "The data less the reference: cancels offsets.").priority = 10;
    registrar.add<Transform, Ratio>("ratio",
                                    "The change over the reference: cancels gains, and the background's level.");
    registrar
        .add<Transform, Parallel>("parallel",
                                  "From 0 at the low reference to 1 at the high one: cancels offsets and gains.")
        .priority = 5;
    registrar.add<Transform, Serial>("series", "As parallel, but for the inverse of the data: cancels gains.");
}

} // namespace lenz
