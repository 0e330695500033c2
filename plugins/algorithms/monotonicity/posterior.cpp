#include "posterior.hpp"

#include "errors.hpp"
#include "tempering.hpp"

#include <lenz/sdk/parallel.hpp>
#include <lenz/sdk/penalties.hpp>

#include <map>

namespace lenz::monotonicity {
namespace {

/// The residual near one state, as if the pixels did not interact.
struct Surrogate {
    Vector offset;
    Matrix effects;
};

/// That of the Ising model, for the undecided pixels.
BinaryQuadratic priorEnergy(const Field& field, const PixelSet& inner, const std::vector<Index>& undecided,
                            const Sampling& sampling) {
    // For zeros and ones, Σ area · (b_first − b_second)² is the size of the border.
    const double side = std::pow(field.weights.mean(), 1 - 1 / static_cast<double>(field.points.rows()));
    Vector strengths(std::ssize(field.links));
    for (Index i = 0; i < strengths.size(); ++i) strengths[i] = 2 * sampling.cohesion * field.links[i].area / side;
    const Matrix borders = linkMatrix(field, strengths);
    BinaryQuadratic prior{Vector(borders * inner)(undecided).array() + std::log(1 / sampling.share - 1),
                          borders(undecided, undecided), std::vector<std::vector<Index>>(undecided.size())};
    for (const Field::Link& link : field.links) {
        const Index first = std::ranges::find(undecided, link.first) - undecided.begin();
        const Index second = std::ranges::find(undecided, link.second) - undecided.begin();
        if (std::max(first, second) == std::ssize(undecided)) continue;
        prior.neighbours[first].push_back(second);
        prior.neighbours[second].push_back(first);
    }
    return prior;
}

/// A state has an entry for each undecided pixel.
class Sampler {
public:
    Sampler(const Pixels& pixels, const Bounds& bounds, const Sampling& sampling)
        : pixels_(pixels), inner_(bounds.inner), signal_(pixels.residual(PixelSet::Zero(pixels.count())).norm()),
          random_(sampling.seed) {
        for (Index k = 0; k < pixels.count(); ++k) {
            if (bounds.outer[k] > bounds.inner[k]) undecided_.push_back(k);
        }
        prior_ = priorEnergy(pixels.field(), inner_, undecided_, sampling);
    }

    Posterior run(double noise, int samples) {
        const Vector centre = settle(noise);
        const Errors errors(surrogate_.effects, residual(centre), noise, signal_);
        const BinaryQuadratic energy = surrogateEnergy(errors);
        const auto defect = [&](const Vector& state) {
            const Vector foretold = surrogate_.offset + surrogate_.effects * state;
            return (errors.whiten(residual(state)).squaredNorm() - errors.whiten(foretold).squaredNorm()) / 2;
        };
        Tempering chains(energy, centre);
        Vector sum = Vector::Zero(size());
        double proposed = 0;
        double accepted = 0;
        for (int sample = -samples / 5; sample < samples; ++sample) {
            // Long runs mix well, and short ones are accepted where the surrogate is poor.
            Tempering proposal = chains;
            proposal.advance(std::exp2(std::uniform_real_distribution<double>(-1, 5)(random_)), random_);
            const double moves = proposal.state() == chains.state() ? 0 : 1;
            proposed += moves;
            if (accepts(defect(proposal.state()) - defect(chains.state()), random_)) {
                chains = std::move(proposal);
                accepted += moves;
            }
            if (sample >= 0) sum += chains.state();
        }
        return {setOf(sum / samples), errors.noise, errors.partial, proposed > 0 ? accepted / proposed : 1};
    }

private:
    Index size() const { return std::ssize(undecided_); }

    PixelSet setOf(const Vector& state) const {
        PixelSet set = inner_;
        set(undecided_) = state;
        return set;
    }

    const Vector& residual(const Vector& state) {
        Vector& known = residuals_[std::vector<bool>(state.begin(), state.end())];
        if (known.size() == 0) known = pixels_.residual(setOf(state));
        return known;
    }

    void centreSurrogate(const Vector& centre) {
        const Vector& here = residual(centre);
        surrogate_.effects.resize(here.size(), size());
        parallelFor(size(), [&](Index i) {
            surrogate_.effects.col(i) = (1 - 2 * centre[i]) * (pixels_.residual(setOf(flipped(centre, i))) - here);
        });
        surrogate_.offset = here - surrogate_.effects * centre;
    }

    BinaryQuadratic surrogateEnergy(const Errors& errors) const {
        const Matrix effects = errors.whiten(surrogate_.effects);
        BinaryQuadratic energy = prior_;
        energy.linear += Matrix(effects.transpose() * errors.whiten(surrogate_.offset));
        energy.quadratic += Matrix(effects.transpose() * effects);
        return energy;
    }

    /// Moves the surrogate to the best state that it leads to, for as long as that pays. Gives its centre.
    Vector settle(double noise) {
        constexpr int mostRounds = 8;
        constexpr int looks = 40;
        constexpr double worthwhile = 3;
        Vector centre = Vector::Zero(size());
        for (int round = 1;; ++round) {
            centreSurrogate(centre);
            if (round == mostRounds) return centre;
            const Errors errors(surrogate_.effects, residual(centre), noise, signal_);
            const auto energyOf = [&](const Vector& state) {
                return errors.whiten(residual(state)).squaredNorm() / 2 +
                       state.dot(prior_.linear + prior_.quadratic * state / 2);
            };
            const BinaryQuadratic energy = surrogateEnergy(errors);
            Tempering chains(energy, centre);
            Vector best = centre;
            for (int look = 0; look < looks; ++look) {
                chains.advance(1 + look, random_);
                if (energyOf(chains.state()) < energyOf(best)) best = chains.state();
            }
            if (energyOf(best) > energyOf(centre) - worthwhile) return centre;
            centre = best;
        }
    }

    const Pixels& pixels_;
    PixelSet inner_;
    double signal_;
    std::vector<Index> undecided_;
    BinaryQuadratic prior_;
    Surrogate surrogate_;
    std::map<std::vector<bool>, Vector> residuals_;
    std::mt19937_64 random_;
};

} // namespace

Posterior samplePosterior(const Pixels& pixels, const Bounds& bounds, double noise, const Sampling& sampling) {
    if (bounds.inner == bounds.outer) return {bounds.inner, noise};
    return Sampler(pixels, bounds, sampling).run(noise, sampling.samples);
}

} // namespace lenz::monotonicity
