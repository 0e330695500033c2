#include "descent.hpp"

#include "prior.hpp"
#include "reinitialization.hpp"

#include <lenz/sdk/line_search.hpp>
#include <lenz/sdk/newton_step.hpp>

#include <algorithm>

namespace lenz::level_set {
namespace {

constexpr double largeMisfit = 200;

} // namespace

double misfitUnit(double misfit) { return std::max(1.0, misfit / largeMisfit); }

double misfitEnergy(double misfit) {
    return (std::min(misfit, largeMisfit) + largeMisfit * std::log(misfitUnit(misfit))) / 2;
}

Descent::Descent(const Settings& settings, const Domain& domain, const Problem& whole, Iterate start, Monitor& monitor)
    : settings_(settings), domain_(domain), image_(whole), start_(std::move(start)), monitor_(monitor),
      smoothing_(settings.smoothing * misfitEnergy(std::min(largeMisfit, static_cast<double>(whole.dataCount())))),
      before_(whole.unknowns().offset(image_.block)),
      after_(whole.unknowns().size() - whole.unknowns().offset(image_.block + 1)) {}

Vector Descent::withBlankImage(const Vector& unknowns, Index count) const {
    Vector result = Vector::Zero(before_ + count + after_);
    result.head(before_) = unknowns.head(before_);
    result.tail(after_) = unknowns.tail(after_);
    return result;
}

std::optional<Fit> Descent::evaluate(Partition partition, const Vector& beside) const {
    for (Phase& phase : partition.phases) phase.levels = reinitialized(domain_, phase.levels);
    const auto band = std::make_shared<const Band>(domain_, std::move(partition));
    const std::shared_ptr<const Problem> problem =
        image_.imaging.describedBy(band, std::make_shared<Prior>(band, smoothing_), start_.parameters);
    const std::optional<Iterate> iterate = problem->tryEvaluate(withBlankImage(beside, band->size()));
    if (!iterate) return std::nullopt;
    return Fit{band, problem, *iterate, misfitEnergy(iterate->misfit()) + problem->penalty(iterate->unknowns).value};
}

Penalty Descent::dampedPrior(const Fit& fit, double damping) const {
    const Penalty prior = fit.problem->penalty(fit.iterate.unknowns);
    const double unit = misfitUnit(fit.iterate.misfit());
    Entries entries;
    appendBlock(entries, prior.curvature, 0, 0);
    appendBlock(entries, damping * fit.band->metric(), before_, before_);
    const Index size = prior.gradient.size();
    return {unit * prior.value, unit * prior.gradient, unit * sparseMatrix(size, size, entries)};
}

std::optional<Fit> Descent::corrected(const Fit& from, const Jacobian& jacobian, const Penalty& penalty, Vector change,
                                      double goal) const {
    constexpr int corrections = 2;
    std::optional<Fit> best;
    for (int pass = 0;; ++pass) {
        std::optional<Fit> next = evaluate(from.band->moved(change.segment(before_, from.band->size())),
                                           clampToBounds(*from.problem, from.iterate.unknowns + change));
        if (!next || (best && next->energy >= best->energy)) return best;
        best = std::move(next);
        if (best->energy <= goal || pass == corrections) return best;
        Iterate shifted = from.iterate;
        shifted.residual = best->iterate.residual - jacobian.apply(change);
        change = NewtonModel(*from.problem, shifted, jacobian, *settings_.solver)
                     .step(penalty, Vector::Zero(change.size()), 0)
                     .change;
    }
}

std::optional<Fit> Descent::step(const Fit& from, double& damping) const {
    constexpr double factor = 4;
    constexpr int mostTries = 15;
    const Problem& problem = *from.problem;
    const Iterate& here = from.iterate;
    const auto [mixing, core] = problem.linearize(here)->factors();
    const std::shared_ptr<const Jacobian> jacobian = product(mixing, denseJacobian(core));
    NewtonModel model(problem, here, *jacobian, *settings_.solver);
    const Penalty prior = problem.penalty(here.unknowns);
    for (int tries = 0; tries < mostTries && !monitor_.cancelled(); ++tries) {
        if (tries > 0) damping *= factor;
        const Penalty damped = dampedPrior(from, damping);
        const NewtonStep step = model.step(damped, Vector::Zero(here.unknowns.size()), 0);
        if (from.band->stride(step.change.segment(before_, from.band->size())) > 1) continue;
        const double promised = from.energy - misfitEnergy(step.misfit + here.excess) - prior.value -
                                step.change.dot(prior.gradient + prior.curvature * step.change / 2);
        if (promised <= settings_.stopping.tolerance * std::max(from.energy, misfitEnergy(largeMisfit))) break;
        const double goal = from.energy - promised / 3;
        std::optional<Fit> next = corrected(from, *jacobian, damped, step.change, goal);
        if (!next || next->energy >= from.energy) continue;
        damping *= next->energy <= goal ? 1 / factor : factor / 2;
        return next;
    }
    return std::nullopt;
}

Fit Descent::descend(Fit fit, std::optional<double> rival) const {
    constexpr double softest = 1;
    constexpr double patience =
        6; // A trial must be within so many steps of the rival, like the better of its last two.
    double damping = softest;
    double lastGain = 0;
    for (int iteration = 0;; ++iteration) {
        if (const auto end = settings_.stopping.check(*fit.problem, monitor_, fit.iterate, iteration)) {
            fit.end = *end;
            return fit;
        }
        damping = std::max(damping, softest);
        std::optional<Fit> next = step(fit, damping);
        if (!next) return fit;
        const double gain = fit.energy - next->energy;
        fit = std::move(*next);
        if (!rival) monitor_.record(inWhole(fit));
        if (rival && fit.energy - patience * std::max(gain, lastGain) > *rival) return fit;
        lastGain = gain;
    }
}

std::optional<Fit> Descent::attempt(const Partition& proposal, const Fit& beside, double rival) const {
    const std::optional<Fit> begun = evaluate(proposal, beside.iterate.unknowns);
    if (!begun) return std::nullopt;
    Fit trial = descend(*begun, rival);
    if (std::ranges::all_of(proposal.phases, [](const Phase& phase) { return phase.held.empty(); })) return trial;
    if (trial.energy >= rival) return std::nullopt;
    Partition released = trial.band->partition();
    for (Phase& phase : released.phases) phase.held.clear();
    return attempt(released, trial, rival);
}

Iterate Descent::inWhole(const Fit& fit) const {
    Iterate iterate = fit.iterate;
    iterate.unknowns = image_.imaging.unknownsFor(iterate.parameters);
    return iterate;
}

} // namespace lenz::level_set
