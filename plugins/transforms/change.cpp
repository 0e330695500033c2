#include <lenz/plugin.hpp>
#include <lenz/transform.hpp>

namespace lenz {
namespace {

const Vector& referenceOf(const TransformContext& context) {
    if (context.reference.size() == 0)
        throw Unsupported("it compares with a reference, and belongs under data.change.");
    return context.reference;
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
        : reference_(referenceOf(context)),
          division_(stackedDiagonal(unstack(reference_, context.complex).cwiseInverse(), context.complex)) {}

    Vector apply(ConstVectorView data) const override { return division_ * (data - reference_); }
    SparseMatrix derivative(ConstVectorView /*data*/) const override { return division_; }
    std::string quantity(const std::string& input) const override { return "relative change of " + input; }
    std::string unit(const std::string& /*input*/) const override { return ""; }

private:
    Vector reference_;
    SparseMatrix division_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Transform, Difference>("difference", "The data less the reference: cancels offsets.").priority = 10;
    registrar.add<Transform, Ratio>("ratio",
                                    "The change over the reference: cancels gains, and the background's level.");
}

} // namespace lenz
