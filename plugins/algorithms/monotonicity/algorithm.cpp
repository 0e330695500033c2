#include "findings.hpp"

#include <lenz/log.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/field_image.hpp>
#include <lenz/sdk/phases.hpp>

#include <fmt/core.h>

#include <mutex>

namespace lenz::monotonicity {
namespace {

const MonotoneProblem& monotone(const Problem& problem) {
    if (const auto* capable = dynamic_cast<const MonotoneProblem*>(&problem)) return *capable;
    throw Unsupported("it needs a matrix that grows with the image, and the problem has none.");
}

/// 1 if the inclusions lie above the background, and −1 if below.
double sideOf(const Options& option, const Block& image, const Vector& background) {
    const double value = valueWithinBounds(option, image);
    if (value > background.maxCoeff() || value < background.minCoeff()) return value > background[0] ? 1 : -1;
    throw option.error(
        fmt::format("is {}, but must lie above or below all of the background, which is {:.6g} to {:.6g}.", value,
                    background.minCoeff(), background.maxCoeff()));
}

class Monotonicity final : public Algorithm {
public:
    Monotonicity(const Options& options, const Context& context)
        : block_(FieldImage(context.problem).block), value_(options["value"]),
          sampling_{options["samples"].integer(), options["share"].number(), options["cohesion"].number(),
                    options["seed"].integer()} {
        constexpr Index mostPixels = 3000;
        const Problem& problem = context.problem;
        std::ignore = Estimator(monotone(problem).transferMatrix(), 1);
        const Block& image = FieldImage(problem).imaging.image();
        if (!problem.startsFromMethod()) sideOf(value_, image, image.start);
        if (value_.number() == 0 && actsByRatio(image))
            throw value_.error("must be above 0. For an insulator, give a small value.");
        const Index count = problem.unknowns().blocks()[block_].size();
        if (count <= mostPixels) return;
        throw Unsupported(
            fmt::format("it solves the model for each of {} pixels, and takes at most {}. Give the method "
                        "\"parametrization\": \"coarse\".",
                        count, mostPixels));
    }

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        const Iterate start = problem.evaluate(problem.start());
        monitor.record(start);
        try {
            Outcome outcome = classify(problem, start, monitor);
            monitor.record(outcome.best);
            return outcome;
        } catch (const Cancelled&) {
            return {Status::Limit, "cancelled", start};
        }
    }

private:
    Outcome classify(const Problem& problem, const Iterate& start, const Monitor& monitor) const {
        constexpr double rounding = 1e-12; // Of the signal.
        constexpr double sharpest =
            1e-5; // A likelihood narrower than this part of the signal would drown the prior in rounding.
        const ImageProblem& imaging = FieldImage(problem).imaging;
        const double sign = sideOf(value_, imaging.image(), imaging.imageIn(start.parameters));
        const Pixels pixels(problem, block_, monotone(problem).uniformImage(value_.number()), monitor);
        const Estimator estimator(monotone(problem).transferMatrix(), sign);
        const Vector empty = start.residual.head(problem.dataCount());
        const Matrix signal = -estimator.difference(empty);

        const double noise = std::max(
            {problem.noiseKnown() ? 1.0 : 0.0, estimator.scatter(empty).value_or(0), rounding * std::sqrt(start.chi2)});
        const double noiseNorm = noise * estimator.noiseNorm();
        const Bounds bounds = boundInclusions(pixels, estimator, tests(pixels, estimator, empty), signal, noiseNorm);
        const bool shows = bounds.signalToTolerance > 1;
        if (!shows && -leastEigenvalue(signal) > 2 * noiseNorm) {
            logWarning(fmt::format("the data differ from the background as {} values would make them, so monotonicity "
                                   "finds nothing. Check its \"value\" and the background.",
                                   sign > 0 ? "lower" : "higher"));
        }
        std::optional<Posterior> posterior;
        if (shows && sampling_.samples > 0)
            posterior = samplePosterior(pixels, bounds, std::max(noise, sharpest * std::sqrt(start.chi2)), sampling_);

        PixelSet found = shows ? bounds.outer : bounds.inner;
        if (posterior) found = (posterior->probabilities.array() > 0.5).cast<double>();
        Outcome outcome{Status::Converged, shows ? "the pixels are classified" : "the data show no inclusion",
                        pixels.evaluate(found)};
        const Findings findings{imaging.image().field, imaging.shares(block_)};
        findings.addSet(outcome, found, sign > 0 ? Label::Higher : Label::Lower, value_.number());
        findings.addBounds(outcome, bounds);
        if (posterior) findings.addPosterior(outcome, *posterior);
        return outcome;
    }

    /// The first frame computes them, for all.
    const TestMatrices& tests(const Pixels& pixels, const Estimator& estimator, const Vector& empty) const {
        const std::scoped_lock lock(mutex_);
        return tests_ ? *tests_ : tests_.emplace(pixels, estimator, empty);
    }

    std::size_t block_;
    Options value_;
    Sampling sampling_;
    mutable std::mutex mutex_;
    mutable std::optional<TestMatrices> tests_;
};

} // namespace
} // namespace lenz::monotonicity

LENZ_PLUGIN(registrar) {
    using namespace lenz;
    registrar.add<Algorithm, monotonicity::Monotonicity>(
        "monotonicity", "Bounds inclusions of a known material from within and without, and samples the rest.",
        {option::number("value", "", "Of the inclusions, in the image's unit."),
         option::integer("samples", "Of the undecided pixels, a solve each. With 0, the image is the outer set.")
             .atLeast(0)
             .byDefault(500),
         option::number("share", "", "The prior probability of a pixel, apart from its neighbours.")
             .between(0.001, 0.999)
             .byDefault(0.4),
         option::number("cohesion", "", "The prior's energy for each side of a pixel that lies on an outline.")
             .atLeast(0)
             .byDefault(1),
         option::integer("seed", "Of the sampling.").atLeast(0).byDefault(1)});
}
