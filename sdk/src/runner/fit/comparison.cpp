#include "comparison.hpp"

#include "../checked.hpp"
#include "account.hpp"
#include "dense_product.hpp"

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
        const Vector input = std::exchange(values, checked::apply(transform, values));
        variances = checked::derivative(transform, input, values.size()).cwiseAbs2() * variances;
    }

    Vector values;
    Vector variances;
};

/// What is compared: the part that the user names, or else the only one that a frame holds. Null for the whole.
std::shared_ptr<const Transform> chosenPart(const Registry& registry, const Comparison::Inputs& inputs,
                                            const TransformContext& context) {
    const Dataset* partial = inputs.data.part.empty() ? nullptr : &inputs.data;
    for (const Dataset& reference : inputs.references) {
        if (partial == nullptr && !reference.part.empty()) partial = &reference;
        if (partial == nullptr || reference.part == partial->part) continue;
        if (reference.part.empty() && (!reference.channels.complex || inputs.data.channels.complex)) continue;
        throw InputError(
            fmt::format("{} holds only the {}, and so must {}.", partial->source, partial->part, reference.source));
    }
    if (!inputs.use.given())
        return partial != nullptr ? registry.createNamed<Transform>(partial->part, context) : nullptr;
    if (partial != nullptr && inputs.use["type"].text() != partial->part)
        throw inputs.use.error(fmt::format("{} holds only the {}.", partial->source, partial->part));
    return registry.create<Transform>(inputs.use, context);
}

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
    : modelComplex_(inputs.model.complex), dataComplex_(inputs.data.channels.complex),
      noiseKnown_(inputs.data.errors.size() > 0), fit_{.quantity = inputs.model.quantity, .unit = inputs.model.unit} {
    const bool complex = modelComplex_ || dataComplex_;
    selection_ = selectChannels(inputs, complex);
    Frame data(inputs.data, dataComplex_);
    std::vector<Frame> references;
    references.reserve(inputs.references.size());
    for (const Dataset& reference : inputs.references) references.emplace_back(reference, dataComplex_);
    const Vector none;

    // Real data for a complex model are already the part that is used.
    const bool alreadyUsed = complex && !dataComplex_;
    if (auto part = chosenPart(registry, inputs, {complex, alreadyUsed ? none : data.values, none})) {
        append(std::move(part));
        if (!alreadyUsed) {
            data.pass(*dataTransforms_.emplace_back(transforms_.back()));
            for (Frame& reference : references) reference.pass(*transforms_.back());
        }
    }
    fit_.complex = predict(ComplexVector::Ones(inputs.model.size())).size() > inputs.data.values.rows();
    if (fit_.complex && modelComplex_ != dataComplex_) {
        throw inputs.use.error(fmt::format("the model is {} but {} is {}. Name the part to compare, such as \"real\".",
                                           modelComplex_ ? "complex" : "real", inputs.data.source,
                                           dataComplex_ ? "complex" : "real"));
    }
    if (!references.empty()) {
        const auto change = [&](const Vector& low, const Vector& high) {
            return registry.create<Transform>(inputs.change,
                                              {fit_.complex, data.values, low, references.size() > 1 ? high : none});
        };
        append(change(predict(inputs.backgrounds.front()), predict(inputs.backgrounds.back())));
        data.variances += references.front().variances;
        data.pass(*dataTransforms_.emplace_back(change(references.front().values, references.back().values)));
    }
    fit_.measured = data.values;
    fit_.errors = data.variances.cwiseSqrt();
    checkErrors(inputs.data);
    whitening_ = std::make_shared<const Whitening>(Whitening{sparseDiagonal(fit_.errors.cwiseInverse())});
}

/// A channel that is measured again meets new draws.
NoiseSource Comparison::inEachRepeat(const NoiseSource& source) const {
    std::vector<Entries> repeats;
    for (Index channel = 0; channel < selection_.cols(); ++channel) {
        std::size_t repeat = 0;
        for (SparseMatrix::InnerIterator row(selection_, channel); row; ++row, ++repeat) {
            if (repeat == repeats.size()) repeats.emplace_back();
            repeats[repeat].emplace_back(row.row(), channel, 1);
        }
    }
    NoiseSource result{source.name, source.unit};
    Entries effect;
    Index draws = 0;
    for (const Entries& rows : repeats) {
        appendBlock(effect, sparseMatrix(selection_.rows(), selection_.cols(), rows) * source.effect, 0, draws);
        draws += source.effect.cols();
        result.sensors.insert(result.sensors.end(), source.sensors.begin(), source.sensors.end());
    }
    result.effect = sparseMatrix(selection_.rows(), draws, effect);
    return result;
}

void Comparison::adopt(const NoiseModel& noise, const Registry& registry, Account& account, const Vector& parameters) {
    const ForwardModel& model = account.model();
    const auto solution = account.solveShared(parameters);
    const auto sensitivity = account.sensitivity(registry, {}, model.parameters());
    auto ofModel =
        sensitivity->jacobian({parameters, parameters, solution, sparseDiagonal(Vector::Ones(parameters.size()))});
    NoiseModel::Evidence evidence{parameters, predict(solution->data) - fit_.measured, fit_.errors,
                                  product(transformed(solution->data, selection_), std::move(ofModel))};
    if (const auto* instrument = dynamic_cast<const HasNoiseSources*>(&model)) {
        for (const NoiseSource& source : instrument->noiseSources(*solution)) {
            NoiseSource& own = evidence.sources.emplace_back(inEachRepeat(source));
            own.effect = transformed(solution->data, own.effect);
        }
    }
    const Guard guard(noise);
    whitening_ = std::make_shared<const Whitening>(guard([&] { return noise.estimate(evidence); }));
    guard.expect("columns of its whitening", whitening_->sparse.cols(), evidence.residual.size());
    guard.expect("errors", whitening_->errors.size(), evidence.residual.size());
    if (whitening_->dense.size() > 0)
        guard.expect("columns of its dense factor", whitening_->dense.cols(), whitening_->sparse.rows());
    fit_.errors = whitening_->errors;
    noiseKnown_ = true;
}

Index Comparison::size() const {
    return whitening_->dense.size() > 0 ? whitening_->dense.rows() : whitening_->sparse.rows();
}

void Comparison::append(std::shared_ptr<const Transform> transform) {
    fit_.quantity = transform->quantity(fit_.quantity);
    fit_.unit = transform->unit(fit_.unit);
    transforms_.push_back(std::move(transform));
}

void Comparison::checkErrors(const Dataset& data) {
    const Index count = fit_.measured.size();
    if (!noiseKnown_) {
        const double rms = fit_.measured.norm() / std::sqrt(static_cast<double>(count));
        fit_.errors.setConstant(rms > 0 ? assumedNoise * rms : 1);
    }
    for (Index i = 0; i < count; ++i) {
        if (!std::isfinite(fit_.measured[i])) {
            throw data.error(i % data.values.rows(), "", fmt::format("the {} is undefined.", fit_.quantity));
        }
    }
    for (Index i = 0; i < count; ++i) {
        if (fit_.errors[i] > 0 && std::isfinite(fit_.errors[i])) continue;
        throw data.error(
            i % data.values.rows(), "",
            fmt::format("the error is {}, but must be above 0. Give data.error an \"absolute\" part.", fit_.errors[i]));
    }
}

Vector Comparison::predict(const ComplexVector& modelData) const {
    Vector values = selection_ * stack(modelData, modelComplex_);
    for (const auto& transform : transforms_) values = checked::apply(*transform, values);
    return values;
}

Vector Comparison::measure(const ComplexVector& values) const {
    Vector result = stack(values, dataComplex_);
    for (const auto& transform : dataTransforms_) result = checked::apply(*transform, result);
    return result;
}

Vector Comparison::residual(const ComplexVector& modelData) const {
    const Vector residual = whitening_->sparse * (predict(modelData) - fit_.measured);
    return whitening_->dense.size() > 0 ? whitening_->dense * residual : residual;
}

SparseMatrix Comparison::transformed(const ComplexVector& modelData, SparseMatrix input) const {
    Vector values = selection_ * stack(modelData, modelComplex_);
    for (const auto& transform : transforms_) {
        const Vector before = std::exchange(values, checked::apply(*transform, values));
        input = checked::derivative(*transform, before, values.size()) * input;
    }
    return input;
}

std::shared_ptr<const Jacobian> Comparison::derivative(const ComplexVector& modelData,
                                                       std::shared_ptr<const Jacobian> ofModel) const {
    auto jacobian = product(whitening_->sparse * transformed(modelData, selection_), std::move(ofModel));
    if (whitening_->dense.size() == 0) return jacobian;
    return std::make_shared<DenseProduct>(std::shared_ptr<const Matrix>(whitening_, &whitening_->dense),
                                          std::move(jacobian));
}

DataFit Comparison::fit(const ComplexVector& modelData) const {
    DataFit result = fit_;
    result.predicted = predict(modelData);
    return result;
}

} // namespace lenz
