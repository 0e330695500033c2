#include "comparison.hpp"

#include <fmt/core.h>

namespace lenz {
namespace {

/// With no errors given, the noise is taken to be this fraction of the compared data's root mean square.
constexpr double assumedNoise = 0.01;

struct Frame {
    Frame(const Dataset& data, bool complex)
        : values(stack(data.values, complex)),
          variances(data.errors.size() > 0 ? Vector(stack(data.errors, complex).cwiseAbs2())
                                           : Vector::Zero(values.size())) {}

    void pass(const Transform& transform) {
        variances = transform.derivative(values).cwiseAbs2() * variances;
        values = transform.apply(values);
    }

    Vector values;
    Vector variances;
};

SparseMatrix selectChannels(const Comparison::Inputs& inputs, bool complex) {
    const auto rows = static_cast<Index>(inputs.channels.size());
    Entries entries;
    for (Index i = 0; i < rows; ++i) {
        entries.emplace_back(i, inputs.channels[i], 1);
        if (inputs.model.complex) entries.emplace_back(rows + i, inputs.model.size() + inputs.channels[i], 1);
    }
    return sparseMatrix((complex ? 2 : 1) * rows, (inputs.model.complex ? 2 : 1) * inputs.model.size(), entries);
}

} // namespace

Comparison::Comparison(const Registry& registry, const Inputs& inputs)
    : modelComplex_(inputs.model.complex), noiseKnown_(inputs.data.errors.size() > 0),
      fit_{.quantity = inputs.model.quantity, .unit = inputs.model.unit} {
    const bool dataComplex = inputs.data.channels.complex;
    const bool complex = modelComplex_ || dataComplex;
    selection_ = selectChannels(inputs, complex);
    Frame data(inputs.data, dataComplex);
    std::vector<Frame> references;
    references.reserve(inputs.references.size());
    for (const Dataset& reference : inputs.references) references.emplace_back(reference, dataComplex);
    const Vector none;

    if (inputs.use.given()) {
        // Real data for a complex model are already the part that is used.
        const bool alreadyUsed = complex && !dataComplex;
        append(registry.create<Transform>(inputs.use, {complex, alreadyUsed ? none : data.values, none}));
        if (!alreadyUsed) {
            data.pass(*transforms_.back());
            for (Frame& reference : references) reference.pass(*transforms_.back());
        }
    }
    fit_.complex = predict(ComplexVector::Ones(inputs.model.size())).size() > inputs.data.values.rows();
    if (fit_.complex && modelComplex_ != dataComplex) {
        throw inputs.use.error(fmt::format("the model is {} but {} is {}. Name the part to compare, such as \"real\".",
                                           modelComplex_ ? "complex" : "real", inputs.data.source,
                                           dataComplex ? "complex" : "real"));
    }
    if (!references.empty()) {
        const auto change = [&](const Vector& low, const Vector& high) {
            return registry.create<Transform>(inputs.change,
                                              {fit_.complex, data.values, low, references.size() > 1 ? high : none});
        };
        append(change(predict(inputs.backgrounds.front()), predict(inputs.backgrounds.back())));
        data.variances += references.front().variances;
        data.pass(*change(references.front().values, references.back().values));
    }
    fit_.measured = data.values;
    fit_.errors = data.variances.cwiseSqrt();
    checkErrors(inputs.data);
}

void Comparison::append(std::shared_ptr<const Transform> transform) {
    fit_.quantity = transform->quantity(fit_.quantity);
    fit_.unit = transform->unit(fit_.unit);
    transforms_.push_back(std::move(transform));
}

void Comparison::checkErrors(const Dataset& data) {
    if (!noiseKnown_) {
        const double rms = fit_.measured.norm() / std::sqrt(static_cast<double>(size()));
        fit_.errors.setConstant(rms > 0 ? assumedNoise * rms : 1);
    }
    for (Index i = 0; i < size(); ++i) {
        if (!std::isfinite(fit_.measured[i])) {
            throw data.error(i % data.values.rows(), "", fmt::format("the {} is undefined.", fit_.quantity));
        }
    }
    for (Index i = 0; i < size(); ++i) {
        if (fit_.errors[i] > 0 && std::isfinite(fit_.errors[i])) continue;
        throw data.error(
            i % data.values.rows(), "",
            fmt::format("the error is {}, but must be above 0. Give data.error an \"absolute\" part.", fit_.errors[i]));
    }
}

Vector Comparison::predict(const ComplexVector& modelData) const {
    Vector values = selection_ * stack(modelData, modelComplex_);
    for (const auto& transform : transforms_) values = transform->apply(values);
    return values;
}

Vector Comparison::residual(const ComplexVector& modelData) const {
    return (predict(modelData) - fit_.measured).cwiseQuotient(fit_.errors);
}

SparseMatrix Comparison::derivative(const ComplexVector& modelData) const {
    Vector values = selection_ * stack(modelData, modelComplex_);
    SparseMatrix chain = selection_;
    for (const auto& transform : transforms_) {
        chain = transform->derivative(values) * chain;
        values = transform->apply(values);
    }
    return sparseDiagonal(fit_.errors.cwiseInverse()) * chain;
}

DataFit Comparison::fit(const ComplexVector& modelData) const {
    DataFit result = fit_;
    result.predicted = predict(modelData);
    return result;
}

} // namespace lenz
