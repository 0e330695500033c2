#include "imaging.hpp"

#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/field_image.hpp>
#include <lenz/sdk/stopping.hpp>

#include <fmt/core.h>

namespace lenz::linear {
namespace {

/// Replaces what each sample holds, in each column, by the image that is desired of a small target there: a disc or a
/// ball with a soft edge, and the same integral.
Matrix desiredImages(const Field& field, double radius, const Matrix& targets) {
    const double reach = 2.5 * radius;
    const Matrix sources = targets.transpose();
    Matrix images = Matrix::Zero(sources.rows(), sources.cols());
    std::vector<std::pair<Index, double>> near;
    for (Index target = 0; target < sources.cols(); ++target) {
        near.clear();
        double integral = 0;
        const Vector squares = (field.points.colwise() - field.points.col(target)).colwise().squaredNorm();
        for (Index i = 0; i < squares.size(); ++i) {
            if (squares[i] > reach * reach) continue;
            near.emplace_back(i, 1 / (1 + std::exp(5 * (std::sqrt(squares[i]) / radius - 1))));
            integral += near.back().second * field.weights[i];
        }
        for (const auto& [i, height] : near)
            images.col(i) += height * field.weights[target] / integral * sources.col(target);
    }
    return images.transpose();
}

/// The linear map that comes closest to the desired image of every small target, and to no image of noise. With a
/// target in each sample, that is the desired image of Tikhonov's step.
class Greit final : public LinearAlgorithm, public Linear {
public:
    Greit(const Options& options, const Context& context)
        : LinearAlgorithm(options, context), noiseFigure_(options["noise_figure"].numberOr(0)) {
        const std::optional<std::size_t> block = imageBlock(context.problem);
        if (!block) throw Unsupported("it needs an image, and the model has only plain values.");
        field_ = context.problem.unknowns().blocks()[*block].field;
        first_ = context.problem.unknowns().offset(*block);
        radius_ = options["radius"].numberOr(0.1 * extent(*field_));
        if (noiseFigure_ > 0 && weightGiven(context.problem))
            throw options["noise_figure"].error("chooses the weight, so the regularizer must not give one.");
    }

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        Imaging imaging(*this, problem, monitor);
        const RegularizedSystem& spectrum = imaging.spectrum();
        imaging.finish = [&](Vector step) {
            auto image = step.segment(first_, field_->weights.size());
            image = desiredImages(*field_, radius_, image);
            return step;
        };
        if (noiseFigure_ > 0 || weightGiven(problem)) {
            const double weight = noiseFigure_ > 0 ? weightForNoiseFigure(imaging) : imaging.weight();
            return imaging.accept(spectrum.step(weight), weight);
        }
        Vector step = Vector::Zero(problem.unknowns().size());
        while (imaging.proceed(step))
            step = spectrum.step(std::max(imaging.weight(), spectrum.weightFor(imaging.fit().misfit(step) / 3.1)));
        return imaging.outcome();
    }

    std::optional<LinearMap> linearMap(const Problem& problem, const Outcome& outcome) const override {
        if (!(outcome.weight > 0)) return std::nullopt;
        Unwatched monitor;
        const Imaging imaging(*this, problem, monitor);
        Matrix gain = imaging.spectrum().gain(outcome.weight.value_or(0));
        auto image = gain.middleRows(first_, field_->weights.size());
        image = desiredImages(*field_, radius_, image);
        return imaging.mapOf(std::move(gain));
    }

private:
    static bool weightGiven(const Problem& problem) { return problem.regularized() && problem.weight(); }

    /// The noise figure is the data's ratio of signal to noise over the image's, for a small target in the middle.
    double weightForNoiseFigure(const Imaging& imaging) const {
        const RegularizedSystem& spectrum = imaging.spectrum();
        const Vector& sizes = field_->weights;
        Index middle = 0;
        (field_->points.colwise() - field_->points * sizes / sizes.sum()).colwise().squaredNorm().minCoeff(&middle);
        const Vector target = Vector::Unit(imaging.jacobian().columns(), first_ + middle);
        const double inData = imaging.jacobian().apply(target).cwiseAbs().mean();
        const Vector amplitudes = spectrum.modes().transpose() * (imaging.fit().matrix * target);
        const Matrix images = desiredImages(*field_, radius_, spectrum.images().middleRows(first_, sizes.size()));

        auto [low, high] = spectrum.weightRange();
        const auto figureAt = [&](double weight) {
            const Vector gains = (spectrum.strengths().array() + weight).inverse();
            const double signal = (images * gains.cwiseProduct(amplitudes)).cwiseAbs().dot(sizes);
            return inData * (images.cwiseAbs2() * gains.cwiseAbs2()).cwiseSqrt().dot(sizes) / signal;
        };
        while (high > low * (1 + 1e-9)) {
            const double weight = std::sqrt(low * high);
            (figureAt(weight) < noiseFigure_ ? high : low) = weight;
        }
        if (std::abs(figureAt(low) / noiseFigure_ - 1) > 0.01) {
            throw std::runtime_error(fmt::format("no weight gives the noise figure {}. The nearest is {:.3g}.",
                                                 noiseFigure_, figureAt(low)));
        }
        return low;
    }

    double noiseFigure_;
    std::shared_ptr<const Field> field_;
    Index first_ = 0;
    double radius_ = 0;
};

} // namespace

void declareGreit(Registrar& registrar) {
    registrar.add<Algorithm, Greit>(
        "greit", "Linear imaging that draws each small target as a disc of one size.",
        {option::number("radius", "m", "Of that disc; by default, 0.1 of the image's extent.").positive().optional(),
         option::number("noise_figure", "", "Chooses the weight, whatever the data; 0.5 is usual for 16 electrodes.")
             .positive()
             .optional()});
}

} // namespace lenz::linear
