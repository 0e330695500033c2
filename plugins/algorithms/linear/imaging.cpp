#include "imaging.hpp"

#include <lenz/sdk/line_search.hpp>
#include <lenz/sdk/newton_step.hpp>
#include <lenz/sdk/stopping.hpp>

namespace lenz::linear {
namespace {

/// The image of a prescribed step is kept, however it fits.
constexpr std::pair overshoot(Status::Stalled, "the step raises the full model's misfit");

Iterate recordedStart(const Problem& problem, Monitor& monitor) {
    Iterate start = problem.evaluate(problem.start());
    monitor.record(start);
    return start;
}

} // namespace

std::vector<Option> LinearAlgorithm::options(int iterations, std::vector<Option> more) {
    more.insert(more.begin(),
                {option::integer("iterations", "The most iterations.").atLeast(0).byDefault(iterations),
                 option::number("discrepancy", "",
                                "Stop when the linear chi2 is down to this; by default, at the noise level. With 0, "
                                "the last iterate is the result.")
                     .atLeast(0)
                     .optional()});
    return more;
}

LinearAlgorithm::LinearAlgorithm(const Options& options, const Context& context)
    : iterations_(options["iterations"].given() ? options["iterations"].integer() : std::numeric_limits<int>::max()),
      solver_(context.registry.create<LinearSolver<double>>({})) {
    requireDenseJacobian(context.problem);
    if (options["discrepancy"].given()) discrepancy_ = options["discrepancy"].number();
}

Imaging::Imaging(const LinearAlgorithm& algorithm, const Problem& problem, Monitor& monitor)
    : algorithm_(algorithm), problem_(problem), monitor_(monitor), start_(recordedStart(problem, monitor)),
      jacobian_(problem.linearize(start_)), fit_(*jacobian_, start_.residual),
      metric_(problem.unknowns(), problem.penalty(start_.unknowns).curvature, *algorithm.solver_),
      spectrum_(fit_, metric_.metric(), Vector::Zero(start_.unknowns.size()), *algorithm.solver_),
      weight_(chooseWeight(problem, spectrum_, true)),
      goal_(algorithm.discrepancy_ ? *algorithm.discrepancy_ * static_cast<double>(fit_.count)
                                   : spectrum_.misfit(weight_)),
      result_{.best = start_, .weight = weight_} {}

Vector Imaging::gradient(const Vector& step) const {
    return fit_.matrix.transpose() * (fit_.matrix * step + fit_.residual);
}

double Imaging::bestLength(const Vector& direction, const Vector& gradient) const {
    const double curvature = (fit_.matrix * direction).squaredNorm();
    return curvature > 0 ? -gradient.dot(direction) / curvature : 0;
}

std::optional<std::pair<Status, const char*>> Imaging::ending(double misfit) const {
    const std::size_t iteration = misfits_.size();
    if (goal_ > 0 && misfit <= (1 + 1e-6) * goal_) return {{Status::Converged, "the misfit is at the noise level"}};
    if (iteration > 0) {
        if (!(misfit <= (1 + 1e-9) * misfits_.front())) return {{Status::Stalled, "the iteration diverges"}};
        if (misfit == misfits_.back()) return {{Status::Converged, "the linear problem is solved"}};
    }
    if (goal_ > 0 && iteration >= 100 && misfit > 0.99 * misfits_[iteration / 2])
        return {{Status::Stalled, "the misfit levels off above the noise level"}};
    if (monitor_.cancelled()) return {{Status::Limit, "cancelled"}};
    if (std::cmp_greater_equal(iteration, algorithm_.iterations_)) return {{Status::Limit, "the iterations ran out"}};
    return std::nullopt;
}

bool Imaging::due(double misfit) const {
    constexpr std::size_t fewest = 10;
    return goal_ > 0 && (misfit <= misfits_[judged_] / 3 || misfits_.size() >= 3 * std::max(judged_, fewest));
}

bool Imaging::proceed(const Vector& step) {
    const double misfit = fit_.misfit(step);
    auto end = ending(misfit);
    if (misfits_.empty()) {
        if (!algorithm_.discrepancy_) std::ignore = chooseWeight(problem_, spectrum_); // For its warnings.
    } else if (misfit <= misfits_.front() && (end || due(misfit))) {
        judge(step, misfit);
    } else {
        monitor_.skip();
    }
    misfits_.push_back(misfit);
    if (setbacks_ >= (end ? 1 : 2) && goal_ > 0 && !monitor_.cancelled() && (!end || end->first != Status::Stalled))
        end = {Status::Converged, "the linearization holds no further"};
    if (end) std::tie(result_.status, result_.reason) = *end;
    return !end;
}

void Imaging::judge(const Vector& step, double misfit) {
    const Vector image = imageOf(step);
    if (firstJudged_.size() == 0) firstJudged_ = image;
    judged_ = misfits_.size();
    ++setbacks_;
    const std::optional<Iterate> there = problem_.tryEvaluate(clampToBounds(problem_, start_.unknowns + image));
    if (!there) {
        monitor_.skip();
        return;
    }
    monitor_.record(*there);
    // Where the two models disagree, a closer fit must pay clearly for the detail that it adds.
    const bool doubtful = !result_.details.empty() && there->residual.squaredNorm() > 2 * misfit;
    if (goal_ > 0 && there->misfit() >= (doubtful ? 0.9 : 1) * result_.best.misfit()) return;
    setbacks_ = 0;
    result_.best = *there;
    result_.weight = spectrum_.weightFor(misfit);
    result_.details = {{"linear_chi2", misfit / static_cast<double>(problem_.dataCount())},
                       {"steps", static_cast<double>(misfits_.size())}};
}

LinearMap Imaging::mapOf(Matrix gain) const {
    Vector step = -gain * fit_.residual;
    return {std::move(step), std::move(gain), LinearFit::reduction(*jacobian_)};
}

Outcome Imaging::outcome() {
    if (result_.best.misfit() > start_.misfit()) std::tie(result_.status, result_.reason) = overshoot;
    if (firstJudged_.size() == 0 || !result_.details.empty()) return result_;
    if (std::optional<Advance> shorter = backtrack(problem_, start_, firstJudged_, 0)) {
        monitor_.record(shorter->iterate);
        return {Status::Stalled, "the linearization holds for only part of a step", shorter->iterate, weight_};
    }
    return {Status::Stalled, "the start is too far off for a linear step", start_, weight_};
}

Outcome Imaging::accept(const Vector& step, double weight) {
    const Iterate end = problem_.evaluate(clampToBounds(problem_, start_.unknowns + imageOf(step)));
    monitor_.record(end);
    const auto [status, reason] =
        end.misfit() > start_.misfit() ? overshoot : std::pair(Status::Converged, "the linear problem is solved");
    return {.status = status,
            .reason = reason,
            .best = end,
            .weight = weight,
            .details = {{"linear_chi2", fit_.misfit(step) / static_cast<double>(problem_.dataCount())}}};
}

} // namespace lenz::linear
