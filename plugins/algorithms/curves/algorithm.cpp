#include "moves.hpp"
#include "search.hpp"

#include <lenz/algorithm.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/field_image.hpp>
#include <lenz/sdk/outline.hpp>

namespace lenz::curves {
namespace {

class ClosedCurves final : public Algorithm {
public:
    ClosedCurves(const Options& options, const Context& context)
        : canvas_(options, FieldImage(context.problem).imaging.image()), prior_(options, canvas_),
          block_(FieldImage(context.problem).block), iterations_(options["iterations"].integer()),
          moves_(options["moves"].integer()), tolerance_(options["tolerance"].number()),
          gain_(options["least_explained"].number()) {
        requireOwnDescription(context.problem);
    }

    bool continues() const override { return true; }

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        const ImageProblem& image = FieldImage(problem).imaging;
        const Iterate start = problem.evaluate(problem.start());
        monitor.record(start);
        const Fitter fitter(image, block_, start.parameters, canvas_, prior_,
                            tolerance_ * static_cast<double>(problem.dataCount()));
        int steps = monitor.earlierIterations();
        const auto running = [&] { return steps < iterations_ && !monitor.cancelled(); };
        const auto record = [&](const Scene& scene) {
            Iterate shown = scene.iterate;
            shown.unknowns = image.unknownsFor(shown.parameters);
            monitor.record(shown);
            ++steps;
            return running();
        };
        // A move that is only being tried stays out of the history.
        const auto proceed = [&](const Scene&) {
            monitor.skip();
            ++steps;
            return running();
        };

        std::optional<Scene> seeded =
            fitter.solve(seeds(canvas_, image.imageIn(start.parameters)), problem, start.unknowns);
        if (!seeded) throw Infeasible("the model has no solution for the curves round the start's objects.");
        Scene scene = fitter.refine(std::move(*seeded), std::numeric_limits<double>::infinity(), record);
        const Search search(fitter, canvas_, prior_, gain_, proceed);
        int moves = 0;
        for (const auto move : {&Search::grow, &Search::improve}) {
            for (; moves < moves_ && running(); ++moves) {
                std::optional<Scene> better = (search.*move)(scene);
                if (!better) break;
                scene = std::move(*better);
                record(scene);
            }
        }
        if (!running())
            return outcome(problem, scene, Status::Limit, monitor.cancelled() ? "cancelled" : "the iterations ran out");
        if (moves > 0 && moves == moves_) return outcome(problem, scene, Status::Limit, "the moves ran out");
        return outcome(problem, scene, Status::Converged, "no change of the curves lowers the energy");
    }

private:
    Outcome outcome(const Problem& problem, const Scene& scene, Status status, std::string reason) const {
        const Matrix points = problem.unknowns().blocks()[block_].field->points / canvas_.radius();
        Outcome result{.status = status,
                       .reason = std::move(reason),
                       .best = problem.evaluate(FieldImage(problem).imaging.unknownsFor(scene.iterate.parameters)),
                       .labels = std::vector(points.cols(), Label::Background),
                       .details = {{"energy", scene.energy}}};
        for (const Curve& curve : scene.curves) {
            for (Index i = 0; i < points.cols(); ++i) {
                if (curve.loop.mayReach(points.col(i), 0) && curve.loop.nearest(points.col(i)).distance < 0)
                    result.labels[i] = curve.label;
            }
            const Matrix outline = canvas_.radius() * curve.loop.vertices();
            Index nearest = 0;
            (canvas_.image().field->points.colwise() - centroid(outline)).colwise().squaredNorm().minCoeff(&nearest);
            result.objects.push_back({curve.label,
                                      canvas_.valueOf(curve.contrast, nearest).first,
                                      signedArea(outline),
                                      centroid(outline),
                                      {outline}});
        }
        return result;
    }

    Canvas canvas_;
    Prior prior_;
    std::size_t block_;
    int iterations_;
    int moves_;
    double tolerance_;
    double gain_;
};

std::vector<Option> allOptions() {
    std::vector<Option> options = Canvas::options();
    std::ranges::copy(Prior::options(), std::back_inserter(options));
    options.insert(
        options.end(),
        {option::number("least_explained", "", "The least part of the misfit that each object must explain.")
             .between(0, 1)
             .byDefault(0.1),
         option::integer("moves", "The most insertions, deletions, splits and mergers.").atLeast(0).byDefault(20),
         option::integer("iterations", "The most iterations, those that try a move included.")
             .atLeast(1)
             .byDefault(300),
         option::number("tolerance", "", "Stop when the energy falls by less than this for each datum.")
             .positive()
             .byDefault(2e-3)});
    return options;
}

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Algorithm, ClosedCurves>(
        "curves", "Objects in 2D as closed curves, which may appear, vanish, split and merge.", allOptions());
}

} // namespace lenz::curves
